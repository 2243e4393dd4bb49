// NAFEMS LE1: a quarter of an elliptic membrane. The test meshes it at order 2.
Point(1) = {0, 0, 0};
Point(2) = {2000, 0, 0, 40};
Point(3) = {3250, 0, 0, 250};
Point(4) = {0, 2750, 0, 350};
Point(5) = {0, 1000, 0, 250};
Line(1) = {2, 3};
Ellipse(2) = {3, 1, 3, 4};
Line(3) = {4, 5};
Ellipse(4) = {5, 1, 2, 2};
Curve Loop(1) = {1, 2, 3, 4};
Plane Surface(1) = {1};
Physical Curve("x-axis") = {1};
Physical Curve("rim") = {2};
Physical Curve("y-axis") = {3};
Physical Surface("plate") = {1};
