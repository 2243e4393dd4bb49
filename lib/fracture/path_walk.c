#include "fracture/path_walk.h"

law_state path_state_at(const crack_paths *paths, const interface_state *state, crack_tip at)
{
    const path_element *piece = &paths->elements[at.element];
    law_state own = interface_state_at(piece->bond, state, piece->nodes[at.local]);
    own.opening = fmax(own.opening, 0);
    return own;
}

bool path_has_softened(const crack_paths *paths, const interface_state *state, crack_tip at)
{
    const path_element *piece = &paths->elements[at.element];
    const double integrity = state->integrity[path_unknown(piece, at.local)];
    return integrity > 0 && integrity < piece->bond->initial_integrity[piece->nodes[at.local]];
}

bool path_walk_on(const crack_paths *paths, crack_tip *at)
{
    const size_t next = paths->elements[at->element].next;
    if (at->local == paths->order) {
        return false;
    }
    *at = at->local + 1 == paths->order && next != NONE ? (crack_tip){next, 0} : tip_following(*at);
    return true;
}

bool path_walk_back(const crack_paths *paths, crack_tip *at)
{
    const size_t previous = paths->elements[at->element].previous;
    if (at->local == 0 && previous == NONE) {
        return false;
    }
    const crack_tip back = at->local > 0 ? (crack_tip){at->element, at->local - 1}
                                         : (crack_tip){previous, paths->order - 1};
    const path_element *piece = &paths->elements[back.element];
    const bool was_bonded = piece->bond->initial_integrity[piece->nodes[back.local]] > 0;
    *at = was_bonded ? back : *at;
    return was_bonded;
}

bool path_has_same_adhesive(const path_element *a, const path_element *b)
{
    return a->bond == b->bond || adhesives_are_equal(&a->bond->glue, &b->bond->glue);
}
