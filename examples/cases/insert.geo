// A plate with a hole and a round insert. After a change: gmsh -2 -order 2 insert.geo
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 60, 30};
Disk(2) = {40, 15, 0, 7};
Disk(3) = {17, 19, 0, 4};
BooleanDifference(4) = {Surface{1}; Delete;}{Surface{3}; Delete;};
BooleanFragments{Surface{4, 2}; Delete;}{}

// The case file refers to these names.
insert[] = Surface In BoundingBox{32, 7, -1, 48, 23, 1};
plate[] = Surface{:};
plate[] -= insert[];
Physical Surface("insert") = insert[];
Physical Surface("plate") = plate[];
Physical Curve("clamp") = Curve In BoundingBox{-1, -1, -1, 1, 31, 1};
Physical Curve("grip") = Curve In BoundingBox{59, -1, -1, 61, 31, 1};

// Only the outlines are used, so the triangles need only follow the circles.
Mesh.MeshSizeMax = 30;
Mesh.MeshSizeFromCurvature = 12;
Mesh.MeshSizeExtendFromBoundary = 0;
Mesh.MeshSizeFromPoints = 0;
