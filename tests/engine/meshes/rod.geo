// A quarter of a rod of radius 1 and length 1, in a few elements of second order, by Gmsh 4.8:
//     gmsh -3 rod.geo -order 2 -setnumber hexahedra 0|1 [-bin]
Point(1) = {0, 0, 0, 2}; Point(2) = {1, 0, 0, 2}; Point(3) = {Sqrt(0.5), Sqrt(0.5), 0, 2};
Point(4) = {0, 1, 0, 2};
Line(1) = {1, 2}; Circle(2) = {2, 1, 3}; Circle(3) = {3, 1, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Transfinite Curve{1:4} = 2; Transfinite Surface{1};
If (hexahedra)
  Recombine Surface{1};
  side[] = Extrude{0, 0, 1}{Surface{1}; Layers{1}; Recombine;};
Else
  side[] = Extrude{0, 0, 1}{Surface{1}; Layers{1};};
EndIf
Physical Surface("base") = {1};
Physical Surface("round") = {side[3], side[4]};
Physical Volume("rod") = {side[1]};
