// Writes a cube of quadrilaterals or hexahedra as Gmsh 2.2 text. Its inner nodes are moved off the
// lattice, so that no two points have the same neighbourhood.

const ELEMENT_TYPES = { 2: 3, 3: 5 };
const SQUARE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Every index of a block with `count` along each axis, x fastest. */
const indices = (dimension, count) =>
  Array.from({ length: count ** dimension }, (_, n) =>
    Array.from({ length: dimension }, (_, axis) => Math.floor(n / count ** axis) % count),
  );

export function roughMesh({ min, max }, divisions) {
  const dimension = min.length;
  const spacing = (max[0] - min[0]) / divisions;
  const nodes = indices(dimension, divisions + 1).map((index, n) => {
    const position = index.map((i, axis) => {
      const shift = i > 0 && i < divisions ? 0.15 * Math.sin((3 * n + axis) ** 2) : 0;
      return min[axis] + (i + shift) * spacing;
    });
    return [n + 1, ...position, 0].slice(0, 4).join(" ");
  });

  const corners = dimension === 2 ? SQUARE : [0, 1].flatMap((z) => SQUARE.map((xy) => [...xy, z]));
  const nodeAt = (index, corner) =>
    index.reduce((number, i, axis) => number + (i + corner[axis]) * (divisions + 1) ** axis, 1);
  const elements = indices(dimension, divisions).map((index, n) =>
    [n + 1, ELEMENT_TYPES[dimension], 0, ...corners.map((at) => nodeAt(index, at))].join(" "),
  );

  const section = (name, lines) => `$${name}\n${lines.join("\n")}\n$End${name}\n`;
  return (
    section("MeshFormat", ["2.2 0 8"]) +
    section("Nodes", [nodes.length, ...nodes]) +
    section("Elements", [elements.length, ...elements])
  );
}
