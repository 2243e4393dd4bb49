#include "stepping/adapt/coarsening.h"

#include "stepping/adapt/refinement.h"

/* Twins pair their elements from opposite ends, and so still match. */
static void merge_elements(const model *meshed, size_t part, bool everywhere, boundary_mesh *merged)
{
    const boundary_mesh *mesh = &meshed->meshes[part];
    for (size_t first = 0, end = 0; first < mesh->element_count; first = end) {
        const segment_address where = {part, mesh->elements[first].segment};
        const segment_address twin = meshed->twins[part][where.segment];
        while (end < mesh->element_count && mesh->elements[end].segment == where.segment) {
            end++;
        }
        const bool is_merged = everywhere || segment_is_given(meshed, where);
        const size_t odd = twin.part < part || (twin.part == part && twin.segment < where.segment)
                               ? (end - first) % 2
                               : 0;
        for (size_t index = first; index < end; index++) {
            if (is_merged && index > first && (index - first + odd) % 2 == 1) {
                merged->elements[merged->element_count - 1].to = mesh->elements[index].to;
            } else {
                merged->elements[merged->element_count++] = mesh->elements[index];
            }
        }
    }
}

static ecbem_status create(const model *meshed, bool everywhere, arena *scratch, model **made,
                           message *why)
{
    stored_meshes stored = {.count = meshed->dofs.part_count};
    TRY_ALLOCATE(why, scratch, stored.meshes, stored.count);
    for (size_t part = 0; part < stored.count; part++) {
        TRY_ALLOCATE(why, scratch, stored.meshes[part].elements,
                     meshed->meshes[part].element_count);
        merge_elements(meshed, part, everywhere, &stored.meshes[part]);
    }
    return model_create(meshed->given, (mesh_plan){.stored = &stored, .sampling = meshed->sampling},
                        made, why);
}

ecbem_status coarsening_create(const model *meshed, bool everywhere, model **made, message *why)
{
    arena scratch = {0};
    const ecbem_status status = create(meshed, everywhere, &scratch, made, why);
    arena_free(&scratch);
    return status;
}
