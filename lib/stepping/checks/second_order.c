#include "stepping/checks/second_order.h"

#include "stepping/checks/spans.h"

static const double NOTABLE_EFFECT = 0.02;
/* A span with less of the stored energy does not decide any force, unless it buckles. */
static const double LEAST_ENERGY = 0.02;

static double euler_load(const span *own)
{
    /* The buckling length over the span, by the ends that hold its turn, and if it can sway. */
    static const double LENGTHS[3][2] = {{1, 2}, {0.7, 2}, {0.5, 1}};
    const size_t clamps = (size_t)own->ends[0].holds_turn + own->ends[1].holds_turn;
    const bool sways = !own->ends[0].holds_sway || !own->ends[1].holds_sway;
    return own->section.flexural * pow(M_PI / (LENGTHS[clamps][sways] * own->length), 2);
}

/* The shortening that a rigid turn would give it. */
static double of_chord(const span *own)
{
    return own->sway * own->sway / (2 * own->length);
}

/* The tension that it gains as it bends between ends that cannot approach. */
static double membrane_force(const span_survey *found, const span *own)
{
    const double stretch = own->ends[0].is_bonded && own->ends[1].is_bonded
                               ? own->shortening - of_chord(own)
                           : spans_are_anchored(found, own) ? own->shortening
                                                            : 0;
    return own->section.axial * stretch / own->length;
}

/* A force N along it changes its stiffness in bending by N over Euler's load. Its turning shortens
 * the levers of the forces across it, as in the elastica. INFINITY if it buckles. */
static double effect_of(const span_survey *found, const span *own)
{
    const span_section *section = &own->section;
    const double critical = euler_load(own);
    if (-section->force.x > critical) {
        return INFINITY;
    }
    /* Energies. The first is Rayleigh's, for a span that bends as it would buckle. */
    const double bending =
        fmax(critical * (own->shortening - of_chord(own)), fabs(section->force.y * own->sway) / 2);
    const double stretching = pow(section->force.x, 2) * own->length / (2 * section->axial);
    const double least = LEAST_ENERGY * stored_energy(found->step);
    if (!(bending > 0 && bending + stretching > least)) {
        return 0;
    }
    const double force = section->force.x + membrane_force(found, own);
    return fmax(fabs(force) / (critical + force), (own->shortening + of_chord(own)) / own->length) *
           bending / (bending + stretching);
}

/* The forces along the spans do work in their shortening. It is cubic in the loads, and each span
 * is found from both of its faces. */
static double share_of_work(const span_survey *found, const span *own)
{
    return 1.5 * own->section.force.x * own->shortening / 2 / stored_energy(found->step);
}

static ecbem_status review(solution *run, const boundary_state *boundaries, arena *scratch,
                           message *why)
{
    const snapshot *step = solution_last(run);
    span_survey found;
    TRY(spans_find(step, boundaries, scratch, &found, why));
    const span *worst = NULL;
    double largest = 0;
    double whole = 0;
    for (const span *own = found.spans; own < found.spans + found.count; own++) {
        const double effect = effect_of(&found, own);
        worst = effect > largest ? own : worst;
        largest = fmax(largest, effect);
        whole += share_of_work(&found, own);
    }
    largest = fmax(largest, fabs(whole));
    if (worst == NULL || largest <= NOTABLE_EFFECT) {
        return ECBEM_OK;
    }
    message finding;
    message warning;
    if (isinf(largest)) {
        message_set(&finding, "bears %.2g times its buckling load",
                    -worst->section.force.x / euler_load(worst));
    } else {
        message_set(&finding, "bends so that its forces change by about %.0f%%", 100 * largest);
    }
    message_set(&warning,
                "body '%s' %s near (%g, %g) at time %g, which small rotations leave out; set "
                "'rotations: large'",
                model_body(step->meshed, worst->part)->name, finding.text, worst->middle.x,
                worst->middle.y, time_of(step));
    return solution_warn(run, WARNING_SECOND_ORDER, warning.text, why);
}

ecbem_status second_order_review(solution *run, const boundary_state *boundaries, message *why)
{
    arena scratch = {0};
    const ecbem_status status = review(run, boundaries, &scratch, why);
    arena_free(&scratch);
    return status;
}
