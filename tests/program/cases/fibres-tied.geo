// Two round fibres in a square of matrix, with no physical curve on their rims.
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 10, 10};
Disk(2) = {3, 3, 0, 2};
Disk(3) = {7, 7, 0, 2};
BooleanFragments{Surface{1}; Delete;}{Surface{2, 3}; Delete;}
matrix[] = Surface{:};
matrix[] -= {2, 3};
Physical Surface("Fibre") = {2, 3};
Physical Surface("Epoxy") = matrix[];
Physical Curve("Left") = Curve In BoundingBox{-0.1, -1, -1, 0.1, 11, 1};
Physical Curve("Right") = Curve In BoundingBox{9.9, -1, -1, 10.1, 11, 1};
Physical Curve("Bottom") = Curve In BoundingBox{-1, -0.1, -1, 11, 0.1, 1};
Mesh.MeshSizeMax = 0.7;
