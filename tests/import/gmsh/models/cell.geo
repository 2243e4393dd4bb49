// A 4 by 2 matrix of two surfaces, with a square fibre of side 1 and a triangular hole of area 1/8.
DefineConstant[groups = 1, overlap = 0, periodic = 0, quads = 0];
Point(1) = {0, 0, 0}; Point(2) = {2, 0, 0}; Point(3) = {4, 0, 0};
Point(4) = {4, 2, 0}; Point(5) = {2, 2, 0}; Point(6) = {0, 2, 0};
Point(7) = {0.5, 0.5, 0}; Point(8) = {1.5, 0.5, 0}; Point(9) = {1.5, 1.5, 0};
Point(10) = {0.5, 1.5, 0};
Point(11) = {3, 1, 0}; Point(12) = {3.5, 1, 0}; Point(13) = {3, 1.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6};
Line(6) = {1, 6}; Line(7) = {2, 5};
Line(8) = {7, 8}; Line(9) = {8, 9}; Line(10) = {9, 10}; Line(11) = {10, 7};
Line(12) = {11, 12}; Line(13) = {12, 13}; Line(14) = {13, 11};
Curve Loop(1) = {1, 7, 5, -6};
Curve Loop(2) = {7, -4, -3, -2}; // clockwise
Curve Loop(3) = {8:11};
Curve Loop(4) = {12:14};
Plane Surface(1) = {1, 3};
Plane Surface(2) = {2, 4};
Plane Surface(3) = {3};
Mesh.MeshSizeMax = 0.4;
Mesh.RecombineAll = quads;
If (periodic)
  Periodic Curve{3} = {6} Translate{4, 0, 0};
EndIf
If (overlap)
  Physical Surface("everything") = {1:3};
  Physical Surface(77) = {3};
EndIf
If (groups)
  Physical Surface("matrix") = {1, 2};
  Physical Surface("fibre") = {3};
  Physical Curve("bottom") = {1, -2};
  Physical Curve("rim") = {1:6};
  Physical Curve("bond line") = {8:11};
  Physical Curve(40) = {12:14};
  Physical Point("corner") = {1};
EndIf
