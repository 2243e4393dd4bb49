/* The two grids that show a step: triangles within the bodies, and lines along their boundaries. */
#ifndef OUTPUT_VTK_SCENE_H
#define OUTPUT_VTK_SCENE_H

#include "output/picture/picture.h"
#include "output/vtk/xml.h"

typedef struct vtk_scene {
    picture layout;
    vtk_grid bodies;
    vtk_grid boundary;
} vtk_scene;

/* On the mesh of that step. */
ecbem_status vtk_scene_create(ecbem_solver *solver, size_t step, arena *pool, vtk_scene *scene,
                              message *why);
/* Fills the fields of both grids. */
void vtk_scene_show(const vtk_scene *scene, const painting *fields);

#endif
