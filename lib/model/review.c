#include "model/review.h"

/* Rounding in bending grows as the fourth power of length over thickness. */
static const double SAFE_SLENDERNESS = 1000;

static ecbem_status warn(model *meshed, const message *warning, message *why)
{
    TRY_GROW(why, &meshed->pool, meshed->warnings, meshed->warning_count + 1);
    TRY_COPY_TEXT(why, &meshed->pool, meshed->warnings[meshed->warning_count], warning->text);
    meshed->warning_count++;
    return ECBEM_OK;
}

ecbem_status review_laws(model *meshed, message *why)
{
    const description *given = meshed->given;
    for (size_t index = 0; index < given->interface_count; index++) {
        const char *name = given->interfaces[index].name;
        const adhesive *glue = &meshed->dofs.interfaces[index].glue;
        const char *obstacle = law_obstacle_to_minimum(glue);
        if (given->scheme == ECBEM_SCHEME_ENERGETIC && obstacle != NULL) {
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "interface '%s': %s has no minimum principle, which the energetic scheme "
                        "needs; use the local scheme",
                        name, obstacle);
        }
        if (given->minimiser != ECBEM_MINIMISER_ACTIVE_SET && glue->friction > 0) {
            return FAIL(why, ECBEM_ERROR_MODEL,
                        "interface '%s': friction is not a minimisation; use the active set, which "
                        "is the default minimiser",
                        name);
        }
        message warning;
        if (glue->law->warn != NULL && glue->law->warn(name, glue, &warning)) {
            TRY(warn(meshed, &warning, why));
        }
    }
    return ECBEM_OK;
}

ecbem_status review_shapes(model *meshed, message *why)
{
    for (size_t part = 0; part < meshed->dofs.part_count; part++) {
        const shape *piece = &meshed->shapes[part];
        const double thickness = shape_mean_thickness(piece);
        const double slenderness = 2 * meshed->dofs.problems[part].radius / thickness;
        if (slenderness > SAFE_SLENDERNESS) {
            message warning;
            message_set(&warning,
                        "body '%s' is %.0f times as long as it is thick, and rounding may spoil "
                        "its bending where nothing supports it; check it against beam theory",
                        piece->body, slenderness);
            TRY(warn(meshed, &warning, why));
        }
    }
    return ECBEM_OK;
}

ecbem_status review_support(model *meshed, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    bool *restrained;
    TRY_ALLOCATE(why, &meshed->pool, restrained, dof_count(dofs));
    for (size_t i = 0; i < dofs->first_support; i++) {
        restrained[i] = true;
    }
    size_t part;
    TRY(rigid_body_modes_find_loose(&meshed->modes, restrained, &meshed->pool, &part, why));
    if (part != NONE) {
        return FAIL(
            why, ECBEM_ERROR_MODEL,
            "nothing holds body '%s' against moving as a whole; prescribe displacements or pins "
            "that stop both translations and the rotation, or join it to something that is held",
            meshed->shapes[part].body);
    }
    for (const interface *bond = dofs->interfaces; bond < dofs->interfaces + dofs->interface_count;
         bond++) {
        const bool is_smooth = bond->glue.law->bond == BOND_NONE && bond->glue.friction == 0;
        for (size_t node = 0; is_smooth && node < bond->surface.node_count; node++) {
            restrained[interface_node_dof(bond, node) + 1] = false;
        }
    }
    TRY(rigid_body_modes_find_loose(&meshed->modes, restrained, &meshed->pool, &part, why));
    if (part != NONE) {
        message warning;
        message_set(&warning,
                    "body '%s' can slide freely on its contact faces, so its position along them "
                    "is arbitrary; add friction or a pin",
                    meshed->shapes[part].body);
        return warn(meshed, &warning, why);
    }
    return ECBEM_OK;
}

ecbem_status review_memory(model *meshed, message *why)
{
    const dof_map *dofs = &meshed->dofs;
    const double dof_laws = (double)dof_count(dofs);
    /* The tableau, with room for the laws that are pending. */
    double passing = sizeof(double) * dof_laws * (dof_laws + fmin(dof_laws, 1024));
    double kept = 0;
    size_t elements = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        double own_kept;
        double own_passing;
        m_operator_memory(&dofs->problems[part], &own_kept, &own_passing);
        kept += own_kept;
        passing = fmax(passing, own_passing);
        elements += meshed->meshes[part].element_count;
    }
    if (kept + passing > (double)meshed->given->memory_limit) {
        return FAIL(why, ECBEM_ERROR_LIMIT,
                    "the mesh of %zu elements needs %.3g GB of memory, and the limit is %.3g GB; "
                    "use larger elements, less refinement or a lower order",
                    elements, (kept + passing) / 1e9, (double)meshed->given->memory_limit / 1e9);
    }
    meshed->memory = (size_t)(kept + passing);
    return ECBEM_OK;
}
