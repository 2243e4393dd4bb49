/* A random model while it is drawn. */
#ifndef TESTS_GUEST_DRAFT_H
#define TESTS_GUEST_DRAFT_H

#include "check.h"
#include "guest/specimen.h"

typedef struct draft {
    uint64_t seed;
    specimen plan;
    double length;
    double thickness;
    double young;
    double jump; /* at which an adhesive breaks, roughly */
} draft;

static inline double between(draft *work, double from, double to)
{
    return random_between(&work->seed, from, to);
}

static inline double spread(draft *work, double from, double to)
{
    return exp(between(work, log(from), log(to)));
}

static inline bool chance(draft *work, double probability)
{
    return between(work, 0, 1) < probability;
}

static inline size_t pick(draft *work, size_t count)
{
    return (size_t)between(work, 0, (double)count);
}

static inline double either_way(draft *work, double value)
{
    return chance(work, 0.5) ? value : -value;
}

static inline void add_stroke(body_plan *body, stroke edge)
{
    body->strokes[body->stroke_count++] = edge;
}

static inline void add_line(body_plan *body, const char *name, double x, double y)
{
    add_stroke(body, (stroke){.name = name, .from = {x, y}});
}

static inline void add_circle(body_plan *body, const char *name, double x, double y, double radius)
{
    for (size_t k = 0; k < 3; k++) {
        const double angle = 2 * M_PI * (double)k / 3;
        add_stroke(body, (stroke){.name = name,
                                  .from = {x + radius * cos(angle), y + radius * sin(angle)},
                                  .is_arc = true,
                                  .centre = {x, y},
                                  .begins_loop = k == 0 && body->stroke_count > 0});
    }
}

static inline void add_condition(body_plan *body, const char *edge, ecbem_condition kind,
                                 double value)
{
    body->conditions[body->condition_count++] =
        (condition_plan){edge, kind, value, kind == ECBEM_CONDITION_PRESSURE ? "press" : NULL};
}

/* With its scales, its method and its history. */
draft begin_draft(uint64_t seed);
body_plan *add_body(draft *work);
/* `names` are those of the interface and of its two edges. */
void add_bond(draft *work, const char *const names[3], bool is_bare);
void add_grip(draft *work, body_plan *body, const char *edge, bool may_move_along_x);
void draw_stack(draft *work);
void draw_junction(draft *work);

#endif
