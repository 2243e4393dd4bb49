/* The boundaries of a mesh's bodies, as a graph. A boundary that two bodies share is in it once,
 * so that both get the same edges. Nothing in it depends on how elements are oriented. */
#ifndef IMPORT_CELLS_OUTLINE_H
#define IMPORT_CELLS_OUTLINE_H

#include "geometry/shape.h"
#include "import/cells/mesh.h"

typedef struct cell_side {
    uint32_t ends[2];    /* nodes */
    uint32_t through[2]; /* the nodes between them */
    uint32_t through_count;
    uint32_t bodies[2]; /* groups, the lower first; the second may be NO_INDEX */
    uint32_t names;     /* a set of groups */
    bool is_arc;
    point centre;
    bool has_cell_on_left;
    segment_origin origin;
    edge_joint layer; /* with the group of the body beyond it */
    /* Of a crack, whose `names` are those of its left face. */
    bool is_crack;
    bool is_closed;
    uint32_t right_names;
} cell_side;

typedef struct cell_outline {
    cell_mesh *mesh;
    double extent;   /* the diagonal of the mesh's bounding box */
    double rounding; /* how far a saved node may lie from where it was meant to be */
    size_t side_count;
    cell_side *sides;
    index_table side_by_ends;
} cell_outline;

static inline point cells_position(const cell_outline *outline, uint32_t node)
{
    return outline->mesh->nodes[node].at;
}

/* Node number `index` of a side, from its start at 0 to its end at `through_count` + 1. */
static inline point cell_side_point(const cell_outline *outline, const cell_side *side,
                                    size_t index)
{
    const bool inner = index > 0 && index <= side->through_count;
    return cells_position(outline, inner ? side->through[index - 1] : side->ends[index > 0]);
}

/* outline.c */

/* Side number `index` of a cell, with no bodies and no names. A line has one side. */
cell_side side_of_cell(const cell_mesh *mesh, const plane_cell *cell, size_t index);
/* The same side, running from `node`, which is one of its ends. */
cell_side cell_side_from(cell_side side, uint32_t node);
void cell_side_set_bodies(cell_side *side, uint32_t a, uint32_t b);
/* Adds a side unless one has its ends. `index` receives the one that stands. */
ecbem_status cells_add_side(cell_outline *outline, cell_side side, uint32_t *index);
/* Finds the sides of a mesh whose parts are resolved, and the lines within its bodies. */
ecbem_status cells_find_outline(cell_mesh *mesh, cell_outline *outline, cell_outline *cracks);

/* cracks.c */

/* Makes one node of those that a collapsed side joins, as at the tip of a crack. */
ecbem_status cells_weld_collapsed(const cell_outline *outline);

/* Whether a cell is a quadrilateral of no thickness. `first` gets one of its two long sides. */
bool cells_is_flat(const cell_outline *outline, const plane_cell *cell, size_t *first);

/* Moves each two sides of one body that lie on each other from `outline` to `cracks`. */
ecbem_status cells_find_doubled(cell_outline *outline, cell_outline *cracks);

/* names.c: by lines, by cohesive cells and by sets of nodes. `is_body` is for each group. */
ecbem_status cells_name_sides(cell_outline *outline, const bool *is_body);

/* lines.c: the sides of a mesh that has lines only. */
ecbem_status cells_outline_from_lines(cell_outline *outline);
/* Replaces `node` by the first that was given with the same `grid` at about the same place. */
ecbem_status cells_weld(cell_outline *outline, index_table *grid, uint32_t *node);

ecbem_status cells_fail_open(const cell_outline *outline, uint32_t node);

/* regions.c: makes a body of each region that the sides enclose. */
ecbem_status cells_find_regions(cell_outline *outline);

/* merge.c: joins sides into the longest lines and arcs that keep shape, bodies and names. */
ecbem_status cells_merge_sides(cell_outline *outline);

#endif
