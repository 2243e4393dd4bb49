#include "model/rotations.h"

static const char *obstacle_among_bodies(const description *given)
{
    for (const body *own = given->bodies; own < given->bodies + given->body_count; own++) {
        if (own->settings.discretisation == ECBEM_DISCRETISATION_PAPER) {
            return "the paper's discretisation; use the default one";
        }
        if (own->stretches) {
            return "generalised plane strain; use plane strain or plane stress";
        }
    }
    return NULL;
}

static const char *obstacle_of(const description *given)
{
    for (size_t index = 0; index < given->interface_count; index++) {
        const interface_entry *entry = &given->interfaces[index];
        if (entry->damage_space > ECBEM_SPACE_POINTWISE ||
            entry->slip_space > ECBEM_SPACE_POINTWISE) {
            return "the paper's spaces of damage or slip; use pointwise ones";
        }
    }
    return given->scheme == ECBEM_SCHEME_ENERGETIC   ? "the energetic scheme; use the local scheme"
           : given->period_count > 0                 ? "a periodic cell; use small rotations"
           : given->back_end == ECBEM_BACK_END_DENSE ? "the dense back end; leave the choice open"
                                                     : obstacle_among_bodies(given);
}

ecbem_status rotations_review(const description *given, message *why)
{
    const char *obstacle = description_turns(given) ? obstacle_of(given) : NULL;
    return obstacle == NULL ? ECBEM_OK
                            : FAIL(why, ECBEM_ERROR_MODEL,
                                   "large rotations cannot be combined with %s", obstacle);
}

ecbem_status rotations_find_frames(model *meshed, message *why)
{
    dof_map *dofs = &meshed->dofs;
    if (!description_turns(meshed->given)) {
        return ECBEM_OK;
    }
    TRY_ALLOCATE(why, &meshed->pool, dofs->frames, dofs->part_count);
    TRY_ALLOCATE(why, &meshed->pool, dofs->first_node, dofs->part_count + 1);
    TRY_ALLOCATE(why, &meshed->pool, dofs->first_piece_node, dofs->part_count + 1);
    for (size_t part = 0; part < dofs->part_count; part++) {
        body_frames *own = &dofs->frames[part];
        TRY(body_frames_create(&dofs->problems[part], &meshed->indices[part], &meshed->pool, own,
                               why));
        dofs->first_node[part + 1] = dofs->first_node[part] + own->node_count;
        dofs->first_piece_node[part + 1] =
            dofs->first_piece_node[part] + own->pieces[own->piece_count].first_node;
    }
    return ECBEM_OK;
}
