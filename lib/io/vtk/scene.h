/* The two grids that show a step: triangles within the bodies, and lines along their boundaries. */
#ifndef IO_VTK_SCENE_H
#define IO_VTK_SCENE_H

#include "io/vtk/layout.h"
#include "io/vtk/xml.h"

typedef struct vtk_scene {
    ecbem_solver *solver;
    vtk_layout layout;
    vtk_grid bodies;
    vtk_grid boundary;
    /* Room for any one body. */
    double *at_nodes;
    double *places;
    double *displacements;
    double *stresses;
} vtk_scene;

ecbem_status vtk_scene_create(ecbem_solver *solver, arena *pool, vtk_scene *scene, message *why);
/* Fills the fields of both grids. */
ecbem_status vtk_scene_show(vtk_scene *scene, size_t step);

#endif
