#include "energy/user_laws.h"

ecbem_status user_laws_update(const assembled_model *work, const snapshot *before,
                              const double *holding, const snapshot *now, message *why)
{
    const dof_map *dofs = work->dofs;
    const user_step step = {
        &before->state, holding, time_of(now),
        .time_step = now->notes[NOTE_IS_ON_PATH] > 0 ? 0 : time_of(now) - time_of(before)};
    for (const interface *bond = dofs->interfaces;
         dofs->record_count > 0 && bond < dofs->interfaces + dofs->interface_count; bond++) {
        TRY(bond->host == NULL ? ECBEM_OK
                               : user_points_update(bond, step, &work->room, &now->state, why));
    }
    return ECBEM_OK;
}
