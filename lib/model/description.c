/* The loads of a model, and their amplitudes in time. */
#include "model/description.h"

size_t load_index(const description *given, const char *name)
{
    return name_table_find(&given->loads, name == NULL ? "" : name);
}

ecbem_status load_find(const description *given, const char *name, size_t *index, message *why)
{
    *index = load_index(given, name);
    if (*index != NONE) {
        return ECBEM_OK;
    }
    if (name == NULL) {
        return FAIL(why, ECBEM_ERROR_ARGUMENT,
                    "no condition belongs to the default load; add its subdomain first");
    }
    return FAIL(why, ECBEM_ERROR_ARGUMENT,
                "no condition belongs to a load '%s'; add its subdomain first", name);
}

ecbem_status load_register(description *given, const char *name, size_t *index, message *why)
{
    *index = load_index(given, name);
    if (*index == NONE) {
        const char *stored;
        TRY_GROW(why, &given->pool, given->histories, given->load_count + 1);
        TRY(name_table_add(&given->loads, name == NULL ? "" : name, &given->pool, &stored, why));
        given->histories[given->load_count] = (load_history){.kind = LOAD_TIME};
        *index = given->load_count++;
    }
    return ECBEM_OK;
}

ecbem_status load_register_own(description *given, const char *name, load_kind kind, size_t *index,
                               message *why)
{
    TRY(load_register(given, name, index, why));
    given->histories[*index].kind = kind;
    return ECBEM_OK;
}

static double interpolate(size_t count, const double *pairs, double time)
{
    size_t low = 0;
    size_t high = count - 1;
    if (time <= pairs[0] || time >= pairs[2 * high]) {
        return pairs[time <= pairs[0] ? 1 : 2 * high + 1];
    }
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(pairs[2 * middle] <= time ? &low : &high) = middle;
    }
    const double *from = pairs + 2 * low;
    return from[1] + (from[3] - from[1]) * ((time - from[0]) / (from[2] - from[0]));
}

double load_amplitude(const description *given, const load_history *course, double time)
{
    time = description_cycles(given, time) > 0 ? given->cycling_from : time;
    switch (course->kind) {
    case LOAD_TABLE:
        return interpolate(course->pair_count, course->pairs, time);
    case LOAD_SINE:
        return sin(course->value * time);
    case LOAD_HELD:
        return course->value;
    case LOAD_ONE:
        return 1;
    case LOAD_FREE:
        return 0;
    default:
        return time;
    }
}
