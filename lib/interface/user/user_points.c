#include "interface/user/user_points.h"

#include "core/host.h"
#include "interface/cohesive_element.h"

#include <float.h>
#include <string.h>

enum {
    /* A position, two separations, damage, traction, tangent and energy. */
    NUMBERS_IN_A_CALL = 2 + 4 + 1 + 2 + 4 + 1
};

/* The first of the two points of an element between which t lies, or that are nearest to it. */
static size_t point_before(const interface *bond, double t)
{
    size_t q = 0;
    while (q + 2 < COHESIVE_POINTS && bond->gauss.places[q + 1] < t) {
        q++;
    }
    return q;
}

double user_value_by_cubic(const interface *bond, const interface_state *state, size_t index,
                           double t, size_t column)
{
    const size_t first = smaller(larger(point_before(bond, t), 1) - 1, COHESIVE_POINTS - 4);
    const double *places = bond->gauss.places + first;
    const double *integrity = state->point_integrity + cohesive_point(bond, index) + first;
    double value = 0;
    for (size_t i = 0; i < 4; i++) {
        double term = user_record(bond, state, COHESIVE_POINTS * index + first + i)[column];
        for (size_t j = 0; j < 4; j++) {
            term *= j == i ? 1 : (t - places[j]) / (places[i] - places[j]);
        }
        value += integrity[i] == integrity[0] ? term : NAN;
    }
    return value;
}

double user_value_at_node(const interface *bond, const interface_state *state, size_t node,
                          size_t column)
{
    const integration_point *at = &bond->points.at[node];
    const double smooth = user_value_by_cubic(bond, state, at->element, at->t, column);
    if (!isnan(smooth)) {
        return smooth;
    }
    const size_t q = point_before(bond, at->t);
    const double *places = bond->gauss.places + q;
    const size_t index = COHESIVE_POINTS * at->element + q;
    const double *integrity = state->point_integrity + bond->first_point + index;
    const double share = (integrity[0] > 0) == (integrity[1] > 0)
                             ? (at->t - places[0]) / (places[1] - places[0])
                             : integrity[1] > 0;
    return (1 - share) * user_record(bond, state, index)[column] +
           share * user_record(bond, state, index + 1)[column];
}

static double twice_sound_energy(const adhesive *glue, point d)
{
    return glue->normal_stiffness * d.x * d.x + glue->tangential_stiffness * d.y * d.y;
}

double user_reach_to_break(const interface *bond, const interface_state *state, size_t index,
                           point separation)
{
    const double *record = user_record(bond, state, index);
    const point d = {fmax(separation.x, 0), separation.y};
    const double fall = record[RECORD_FALL] * twice_sound_energy(&bond->glue, d);
    return fall > 0 ? fmax(0, point_dot(user_traction(record), d)) / fall : INFINITY;
}

ecbem_status user_room_create(size_t count, const interface *bonds, arena *pool, user_room *room,
                              message *why)
{
    size_t most_points = 0;
    size_t most_numbers = 0;
    size_t end = 0;
    for (const interface *bond = bonds; bond < bonds + count; bond++) {
        if (bond->host != NULL) {
            const size_t each = NUMBERS_IN_A_CALL + user_record_size(bond) - RECORD_STATE;
            most_points = larger(most_points, bond->gauss.count);
            most_numbers = larger(most_numbers, each * bond->gauss.count);
            end = bond->first_point + bond->gauss.count;
        }
    }
    if (end > 0) {
        TRY_ALLOCATE(why, pool, room->arrays, most_numbers);
        TRY_ALLOCATE(why, pool, room->indices, most_points);
        TRY_ALLOCATE(why, pool, room->tangents, end);
    }
    return ECBEM_OK;
}

typedef struct law_call {
    const interface *bond;
    user_step step;
    const user_room *room;
    double *inputs[3]; /* the positions and the two separations, which the host may not change */
    ecbem_law_points points;
} law_call;

static void lay_out(law_call *call)
{
    const size_t most = call->bond->gauss.count;
    double *next = call->room->arrays;
    for (size_t k = 0; k < 3; k++, next += 2 * most) {
        call->inputs[k] = next;
    }
    call->points = (ecbem_law_points){.state_count = user_record_size(call->bond) - RECORD_STATE,
                                      .time = call->step.time,
                                      .time_step = call->step.time_step,
                                      .position = call->inputs[0],
                                      .old_separation = call->inputs[1],
                                      .separation = call->inputs[2],
                                      .damage = next,
                                      .traction = next + most,
                                      .tangent = next + 3 * most,
                                      .stored_energy = next + 7 * most,
                                      .state = next + 8 * most};
}

static void add_point(law_call *call, size_t index, const double old[2], const double new[2])
{
    const interface *bond = call->bond;
    ecbem_law_points *points = &call->points;
    const size_t k = points->count++;
    const point given[3] = {bond->gauss.positions[index],
                            {old[0] > 0 ? old[0] : 0, old[1]},
                            {new[0] > 0 ? new[0] : 0, new[1]}};
    for (size_t input = 0; input < 3; input++) {
        call->inputs[input][2 * k] = given[input].x;
        call->inputs[input][2 * k + 1] = given[input].y;
    }
    call->room->indices[k] = index;
    points->damage[k] = 1 - call->step.before->point_integrity[bond->first_point + index];
    points->traction[2 * k] = points->traction[2 * k + 1] = points->stored_energy[k] = NAN;
    const double *state = user_record(bond, call->step.before, index) + RECORD_STATE;
    for (size_t j = 0; j < points->state_count; j++) {
        points->state[k * points->state_count + j] = state[j];
    }
}

static void break_point(const law_call *call, const interface_state *now, size_t index)
{
    const size_t i = call->bond->first_point + index;
    now->point_integrity[i] = 0;
    memset(user_record(call->bond, now, index), 0, RECORD_STATE * sizeof(double));
    memset(call->room->tangents[i], 0, sizeof *call->room->tangents);
}

static void gather(law_call *call, const interface_state *now)
{
    const interface *bond = call->bond;
    for (size_t index = 0; index < bond->surface.element_count; index++) {
        const size_t first = cohesive_point(bond, index);
        const point_pairs old = cohesive_separations(bond, index, call->step.before->x);
        const point_pairs new = cohesive_separations(bond, index, now->x);
        for (size_t q = 0; q < COHESIVE_POINTS; q++) {
            if (call->step.holding[first + q] > 0 &&
                call->step.before->point_integrity[first + q] > 0) {
                add_point(call, COHESIVE_POINTS * index + q, old.at[q], new.at[q]);
            } else {
                break_point(call, now, COHESIVE_POINTS * index + q);
            }
        }
    }
    memset(call->points.tangent, 0, 4 * call->points.count * sizeof(double));
}

static bool are_finite(size_t count, const double *values)
{
    double sum = 0;
    for (size_t k = 0; k < count; k++) {
        sum += values[k];
    }
    return isfinite(sum);
}

/* What is wrong with the results of a point, or NULL. */
static const char *fault_of(const ecbem_law_points *points, size_t k)
{
    if (!are_finite(2, points->traction + 2 * k)) {
        return "gave no finite traction";
    }
    if (!are_finite(4, points->tangent + 4 * k)) {
        return "gave a tangent that is not finite";
    }
    if (!are_finite(points->state_count, points->state + k * points->state_count)) {
        return "gave a state that is not finite";
    }
    return isfinite(points->damage[k]) && !isinf(points->stored_energy[k])
               ? NULL
               : "gave a damage or an energy that is not finite";
}

static ecbem_status refuse(const law_call *call, size_t k, ecbem_status status, const char *fault,
                           message *why)
{
    const double *where = call->inputs[0] + 2 * k;
    const double *separation = call->inputs[2] + 2 * k;
    return FAIL(why, status,
                "at (%g, %g), with an opening of %g and a sliding of %g, the user law of interface "
                "'%s' %s",
                where[0], where[1], separation[0], separation[1], call->bond->name, fault);
}

static ecbem_status check_results(const law_call *call, ecbem_status answer, message *why)
{
    const ecbem_law_points *points = &call->points;
    for (size_t k = 0; k < points->count; k++) {
        const char *fault = fault_of(points, k);
        if (fault != NULL) {
            return answer == ECBEM_OK ? refuse(call, k, ECBEM_NO_CONVERGENCE, fault, why)
                                      : refuse(call, k, answer, "failed", why);
        }
        const size_t i = call->bond->first_point + call->room->indices[k];
        if (!interface_can_break(call->bond) &&
            points->damage[k] > 1 - call->step.before->point_integrity[i]) {
            return refuse(call, k, ECBEM_ERROR_MODEL,
                          "raised the damage, but has no fracture energy or strengths to size its "
                          "mesh; give them",
                          why);
        }
    }
    return answer == ECBEM_OK
               ? ECBEM_OK
               : FAIL(why, answer, "the user law of interface '%s' failed", call->bond->name);
}

static void keep_point(const law_call *call, const interface_state *now, size_t k)
{
    const interface *bond = call->bond;
    const ecbem_law_points *points = &call->points;
    const size_t index = call->room->indices[k];
    const size_t i = bond->first_point + index;
    double *record = user_record(bond, now, index);
    for (size_t j = 0; j < points->state_count; j++) {
        record[RECORD_STATE + j] = points->state[k * points->state_count + j];
    }
    if (points->damage[k] >= 1) {
        break_point(call, now, index);
        return;
    }
    /* To go from integrity to damage and back may round. */
    const double old = call->step.before->point_integrity[i];
    const double integrity =
        1 - points->damage[k] < old - DBL_EPSILON ? 1 - points->damage[k] : old;
    const double *d = call->inputs[2] + 2 * k;
    double(*tangent)[2] = call->room->tangents[i];
    double work = 0;
    double stiffening = 0;
    for (size_t c = 0; c < 2; c++) {
        tangent[c][0] = bond->relative_width * points->tangent[4 * k + 2 * c];
        tangent[c][1] = bond->relative_width * points->tangent[4 * k + 2 * c + 1];
        const double secant = integrity * adhesive_stiffness(&bond->glue, c);
        const double row = tangent[c][c] + fabs(tangent[c][1 - c]);
        record[RECORD_STIFFNESS + c] = row > secant ? row : secant;
        record[RECORD_TRACTION + c] = bond->relative_width * points->traction[2 * k + c];
        work += record[RECORD_TRACTION + c] * d[c];
        stiffening += d[c] * (tangent[c][0] * d[0] + tangent[c][1] * d[1]);
    }
    now->point_integrity[i] = integrity;
    record[RECORD_STORED] = isnan(points->stored_energy[k])
                                ? work / 2
                                : bond->relative_width * points->stored_energy[k];
    record[RECORD_FALL] = stiffening < 0
                              ? -stiffening / twice_sound_energy(&bond->glue, (point){d[0], d[1]})
                              : -(stiffening > 0);
}

static ecbem_status call_host(const user_binding *host, const ecbem_law_points *points)
{
    const bool was_in_host = *host->is_in_host;
    *host->is_in_host = true;
    const fenv_t own = host_use_default_arithmetic();
    const ecbem_status answer = host->callback(points, host->context);
    host_restore_arithmetic(&own);
    *host->is_in_host = was_in_host;
    return answer;
}

ecbem_status user_points_update(const interface *bond, user_step step, const user_room *room,
                                const interface_state *now, message *why)
{
    if (bond->host->callback == NULL) {
        return FAIL(why, ECBEM_ERROR_MODEL,
                    "interface '%s' has a user law, but no callback; give it one from C or Python",
                    bond->name);
    }
    law_call call = {bond, step, room, .points.count = 0};
    lay_out(&call);
    gather(&call, now);
    TRY(call.points.count == 0 ? ECBEM_OK
                               : check_results(&call, call_host(bond->host, &call.points), why));
    for (size_t k = 0; k < call.points.count; k++) {
        keep_point(&call, now, k);
    }
    return ECBEM_OK;
}
