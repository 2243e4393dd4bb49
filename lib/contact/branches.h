/* The graph of a dof's law is a chain of lines, its branches, which meet at corners. It never
 * falls, so w = scale x + f / scale tells where on it a dof is, whether it is slack or rigid. */
#ifndef CONTACT_BRANCHES_H
#define CONTACT_BRANCHES_H

#include "contact/contact_problem.h"

enum {
    MOST_CORNERS = 2
};

/* One end of the branch that a dof is on. */
typedef struct corner {
    double direction; /* 1 at the upper end of the held branch, and -1 at the lower */
    double side;      /* 1 if the branch lies above it, and -1 if below */
    double w;         /* while the partner does not push */
    double w_per_push;
    branch beyond;
} corner;

/* 0 on the held branch, 1 above it and -1 below. */
double branch_direction(const dof_law *law, branch on);
law_line branch_line(const contact_problem *contact, size_t index, branch on);
/* Returns their number. A support is taken for a slider with no limit. */
size_t branch_corners(const contact_problem *contact, size_t index, corner corners[MOST_CORNERS]);
/* The part of the distance from a corner that is linear in x and f. */
double corner_approach(const contact_problem *contact, size_t index, const corner *end,
                       const double *x, const double *f);
/* How far the solution is inside the branch, in w. Negative if it has passed the corner. */
double corner_margin(const contact_problem *contact, size_t index, const corner *end);
/* Also gives the linear solver the line. */
void branch_enter(contact_problem *contact, size_t index, branch on);
/* Likewise for all. Friction acts just where its partner is closed, whatever law the dof had. */
void branches_enter(contact_problem *contact, const branch *branches);

#endif
