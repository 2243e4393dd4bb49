#include "checkpoint/fingerprint.h"

#include "core/hash.h"

/* Not a round number, so that no simple fraction lands halfway between two integers. */
static const double RESOLUTION = 10471975.5119;

/* What the host gave enters exactly. What was computed from it enters to seven digits, so that
 * another processor or compiler gives the same print. */
static uint64_t hash_computed(uint64_t hash, size_t count, const double *numbers)
{
    const double largest = dense_largest(count, numbers);
    hash = hash_number(hash, largest == 0 ? 0 : round(RESOLUTION * log(largest)));
    for (size_t k = 0; largest > 0 && k < count; k++) {
        hash = hash_number(hash, round(RESOLUTION * numbers[k] / largest));
    }
    return hash;
}

static uint64_t hash_segment(uint64_t hash, const segment *edge, point start, aspect which)
{
    if (which == ASPECT_MESH_SETTINGS) {
        return hash_word(hash_number(hash, edge->size), edge->elements);
    }
    const curve *path = &edge->path;
    const point chord = point_subtract(path->end, path->start);
    const double bulge = point_cross(chord, point_subtract(curve_at(path, 0.25), path->start)) /
                         point_dot(chord, chord);
    hash = hash_number(hash_number(hash_number(hash, start.x), start.y), round(RESOLUTION * bulge));
    for (size_t k = 0; k < edge->name_count; k++) {
        hash = hash_text(hash, edge->names[k]);
    }
    return hash;
}

static bool has_cracks(const body *owner)
{
    bool found = false;
    for (const shape *piece = owner->pieces; piece < owner->pieces + owner->piece_count; piece++) {
        for (size_t index = 0; index < piece->segment_count; index++) {
            found = found || piece->segments[index].kind != SEGMENT_OUTLINE;
        }
    }
    return found;
}

/* The ends of the cuts of a cracked body are computed. */
static uint64_t hash_outline(uint64_t hash, const body *owner, aspect which)
{
    const bool is_cut = has_cracks(owner);
    for (const shape *piece = owner->pieces; piece < owner->pieces + owner->piece_count; piece++) {
        const double unit =
            is_cut ? exp2(round(log2(shape_perimeter(piece)) + 0.3)) / RESOLUTION : 0;
        for (size_t index = 0; index < piece->segment_count; index++) {
            const segment *edge = &piece->segments[index];
            const point start = edge->path.start;
            hash = hash_segment(
                hash, edge, is_cut ? (point){round(start.x / unit), round(start.y / unit)} : start,
                which);
        }
    }
    return hash;
}

static uint64_t hash_conditions(uint64_t hash, const body *owner)
{
    for (const condition *acting = owner->conditions;
         acting < owner->conditions + owner->condition_count; acting++) {
        hash = hash_word(hash_text(hash_text(hash, acting->edge), acting->load), acting->kind);
        hash = acting->profile == NULL ? hash_number(hash, acting->value) : hash_word(hash, 1);
    }
    for (size_t k = 0; k < owner->heating_count; k++) {
        hash = hash_number(hash_text(hash, owner->heatings[k].load), owner->heatings[k].rise);
    }
    for (const body_force *weight = owner->forces; weight < owner->forces + owner->force_count;
         weight++) {
        hash = hash_number(hash_number(hash_text(hash, weight->load), weight->force.x),
                           weight->force.y);
    }
    return hash;
}

static uint64_t hash_body(uint64_t hash, const body *owner, aspect which)
{
    const mesh_settings *settings = &owner->settings;
    switch (which) {
    case ASPECT_OUTLINES:
        return hash_outline(hash_text(hash, owner->name), owner, which);
    case ASPECT_MESH_SETTINGS:
        hash = hash_word(hash_word(hash, settings->discretisation), settings->order);
        return hash_outline(hash_number(hash_number(hash, settings->size), settings->refinement),
                            owner, which);
    case ASPECT_MATERIALS:
        for (const material *solid = owner->solids; solid < owner->solids + owner->solid_count;
             solid++) {
            for (size_t row = 0; row < 3; row++) {
                hash = hash_computed(hash, 3, solid->compliance[row]);
            }
            hash = owner->stretches ? hash_computed(hash, 1, &solid->young_3) : hash;
            hash = hash_computed(hash, 3, solid->thermal_strain);
        }
        return hash;
    case ASPECT_CONDITIONS:
        return hash_conditions(hash, owner);
    default:
        return which == ASPECT_SCHEME && owner->width > 0
                   ? hash_number(hash_text(hash, owner->name), owner->width)
                   : hash;
    }
}

static uint64_t hash_linked(uint64_t hash, const linked_load *lever)
{
    hash = hash_word(hash_number(hash_text(hash, lever->name), lever->displacement), lever->load);
    for (size_t k = 0; k < lever->edge_count; k++) {
        hash = hash_number(hash_number(hash_text(hash, lever->edges[k]), lever->factors[2 * k]),
                           lever->factors[2 * k + 1]);
    }
    return hash;
}

static uint64_t hash_interface(uint64_t hash, const interface_entry *entry)
{
    hash = hash_text(hash_text(hash_text(hash, entry->name), entry->first), entry->second);
    hash = hash_word(hash_word(hash_word(hash, entry->law->number), entry->damage_space),
                     entry->slip_space);
    for (size_t k = 0; k < PARAMETER_COUNT; k++) {
        hash = entry->is_set[k] ? hash_computed(hash_word(hash, k), 1, &entry->values[k]) : hash;
    }
    for (size_t k = 0; k < 2 * (entry->tables[0].count + entry->tables[1].count); k++) {
        const size_t split = 2 * entry->tables[0].count;
        hash = hash_computed(
            hash, 1, k < split ? entry->tables[0].pairs + k : entry->tables[1].pairs + (k - split));
    }
    hash = entry->allows_gap || entry->width > 0
               ? hash_number(hash_word(hash, entry->allows_gap), entry->width)
               : hash;
    hash =
        entry->compression == ECBEM_COMPRESSION_RIGID ? hash : hash_word(hash, entry->compression);
    return hash_word(hash, entry->damage_profile != NULL);
}

static uint64_t hash_cell_and_cycles(uint64_t hash, const description *given)
{
    for (size_t k = 0; k < 2 * given->period_count; k++) {
        hash = hash_text(hash, given->periodic[k / 2][k % 2]);
    }
    for (const mean_strain *each = given->strains; each < given->strains + given->strain_count;
         each++) {
        hash = hash_computed(hash_text(hash, given->loads.names[each->load]), 3, each->strain);
    }
    for (size_t load = 0; given->cycling_from > 0 && load < given->load_count; load++) {
        hash = given->histories[load].is_steady ? hash_word(hash, load) : hash;
    }
    return given->cycling_from > 0
               ? hash_number(hash_number(hash, given->cycling_from), given->load_ratio)
               : hash;
}

uint64_t fingerprint_of(const description *given, aspect which)
{
    uint64_t hash =
        which == ASPECT_SCHEME ? hash_number(hash_word(0, given->scheme), given->width) : 0;
    hash = which == ASPECT_SCHEME && description_turns(given) ? hash_word(hash, given->rotations)
                                                              : hash;
    for (size_t index = 0; index < given->body_count; index++) {
        hash = hash_body(hash, &given->bodies[index], which);
    }
    for (size_t index = 0; which == ASPECT_CONDITIONS && index < given->linked_count; index++) {
        hash = hash_linked(hash, &given->linked[index]);
    }
    for (size_t index = 0; which == ASPECT_INTERFACES && index < given->interface_count; index++) {
        hash = hash_interface(hash, &given->interfaces[index]);
    }
    return which == ASPECT_CONDITIONS ? hash_cell_and_cycles(hash, given) : hash;
}

const char *aspect_name(aspect which)
{
    static const char *const NAMES[ASPECT_COUNT] = {
        "bodies or outlines", "mesh settings",           "materials",
        "conditions",         "interfaces or adhesives", "scheme, rotations or width"};
    return NAMES[which];
}

static bool has_profile(const body *owner)
{
    for (size_t k = 0; k < owner->condition_count; k++) {
        if (owner->conditions[k].profile != NULL) {
            return true;
        }
    }
    return false;
}

uint64_t fingerprint_of_profiles(const model *meshed)
{
    const dof_map *dofs = &meshed->dofs;
    uint64_t hash = 0;
    for (size_t part = 0; part < dofs->part_count; part++) {
        const boundary_problem *problem = &dofs->problems[part];
        for (size_t load = 0; has_profile(model_body(meshed, part)) && load < dofs->load_count;
             load++) {
            hash = hash_computed(hash, problem->displacements.rows,
                                 matrix_at(problem->displacements, 0, load));
            hash = hash_computed(hash, problem->tractions.rows,
                                 matrix_at(problem->tractions, 0, load));
        }
    }
    for (size_t index = 0; index < dofs->interface_count; index++) {
        if (meshed->entries[index].damage_profile != NULL) {
            hash = hash_computed(hash, dofs->interfaces[index].damage.count,
                                 dofs->interfaces[index].initial_integrity);
        }
    }
    return hash;
}
