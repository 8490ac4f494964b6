// A plate of area 1/2, half triangles and half quadrilaterals, with one half in two groups. Each
// plate-*.msh is Gmsh 4.8's output, with the options that its name tells:
//     gmsh -2 plate.geo -format msh22|msh41 [-bin] [-part 2] [-order 3 -save_parametric]
// plate-meshio.msh is meshio's copy of plate-41.msh, in version 2.2 and binary.
Point(1) = {0, 0, 0, 1}; Point(2) = {0.5, 0, 0, 1}; Point(3) = {1, 0, 0, 1};
Point(4) = {1, 0.5, 0, 1}; Point(5) = {0.5, 0.5, 0, 1}; Point(6) = {0, 0.5, 0, 1};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5};
Line(5) = {5, 6}; Line(6) = {6, 1}; Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {7, -4, -3, -2}; Plane Surface(2) = {2};
Transfinite Curve{1:7} = 2; Transfinite Surface{1, 2}; Recombine Surface{2};
Physical Curve("left") = {6};
Physical Curve("right") = {3};
Physical Surface("plate") = {1, 2};
Physical Surface("soft half") = {1};
