// A core of radius 1 in a ring of radius 2, each circle in `count` equal elements.
DefineConstant[count = 16];
SetFactory("OpenCASCADE");
Circle(1) = {100, -50, 0, 1};
Circle(2) = {100, -50, 0, 2};
Transfinite Curve{1, 2} = count + 1;
Curve Loop(1) = {1};
Curve Loop(2) = {2};
Plane Surface(1) = {1};
Plane Surface(2) = {2, 1};
Physical Surface("core") = {1};
Physical Surface("ring") = {2};
Physical Curve("circles") = {1, 2};
Mesh.MeshSizeExtendFromBoundary = 0;
