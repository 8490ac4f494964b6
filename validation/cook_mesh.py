"""Prints Cook's membrane as an unstructured mesh of triangles: cook_mesh.py EDGE_LENGTH.

The inner nodes are shaken off a lattice at random, joined by Delaunay's rule and smoothed, so the
triangles differ in size and shape, and the nodes in their number of neighbours.
"""

import sys
from typing import Any

import numpy as np
from matplotlib.tri import Triangulation

# Anticlockwise, as in the cooks-membrane example. A side runs from its corner to the next.
CORNERS = np.array([[17.6, 17], [22.4, 21.4], [22.4, 23], [17.6, 21.4]])
SIDES = np.roll(CORNERS, -1, axis=0) - CORNERS
GROUPS = {"loaded": 1, "clamped": 3}  # their sides
SMOOTHINGS = 2
LINE, TRIANGLE = 1, 2  # Gmsh's element types


def cross(a: Any, b: Any) -> Any:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def outline(edge: float) -> tuple[Any, Any]:
    """The nodes on the outline, in order, and the side that leaves each."""
    counts = [round(np.hypot(*side) / edge) for side in SIDES]
    nodes = [
        CORNERS[s] + SIDES[s] * i / count for s, count in enumerate(counts) for i in range(count)
    ]
    return np.array(nodes), np.repeat(range(len(SIDES)), counts)


def inner_nodes(edge: float) -> Any:
    axes = [np.arange(low, high, edge) for low, high in zip(CORNERS.min(0), CORNERS.max(0))]
    nodes = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    nodes += np.random.RandomState(1).uniform(-0.5 * edge, 0.5 * edge, nodes.shape)
    depth = cross(SIDES, nodes[:, None] - CORNERS) / np.hypot(*SIDES.T)
    return nodes[depth.min(axis=1) > 0.5 * edge]


def triangulate(nodes: Any, edge: float) -> Any:
    """Leaves out the flat triangles that rounding makes of three nodes on one side."""
    triangles = Triangulation(*nodes.T).triangles
    a, b, c = nodes[triangles.T]
    return triangles[cross(b - a, c - a) > 1e-6 * edge**2]


def smoothed(nodes: Any, triangles: Any) -> Any:
    """Each node at the mean of the centroids around it."""
    sums = np.zeros_like(nodes)
    np.add.at(sums, triangles, nodes[triangles].mean(axis=1, keepdims=True))
    return sums / np.bincount(triangles.ravel())[:, None]


def membrane(edge: float) -> tuple[Any, Any]:
    """The nodes, with those of the outline first, and the triangles."""
    rim, _ = outline(edge)
    nodes = np.vstack([rim, inner_nodes(edge)])
    for _ in range(SMOOTHINGS):
        nodes[len(rim) :] = smoothed(nodes, triangulate(nodes, edge))[len(rim) :]
    return nodes, triangulate(nodes, edge)


def section(name: str, rows: list[list[Any]]) -> str:
    lines = [" ".join(map(str, row)) for row in rows]
    return "\n".join([f"${name}", str(len(rows)), *lines, f"$End{name}\n"])


def cook_mesh(edge: float) -> str:
    """The text of a Gmsh 2.2 file, with the groups of GROUPS."""
    nodes, triangles = membrane(edge)
    rim, side_of = outline(edge)
    # An element is its type, two tags (its group and its entity), and its nodes, counted from 1.
    elements = [
        [LINE, 2, side, side, i + 1, (i + 1) % len(rim) + 1]
        for i, side in enumerate(side_of)
        if side in GROUPS.values()
    ]
    elements += [[TRIANGLE, 2, 1, 1, *corners] for corners in triangles + 1]
    return (
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"
        + section("PhysicalNames", [[1, side, f'"{name}"'] for name, side in GROUPS.items()])
        + section("Nodes", [[n, x, y, 0] for n, (x, y) in enumerate(nodes.tolist(), 1)])
        + section("Elements", [[n, *element] for n, element in enumerate(elements, 1)])
    )


if __name__ == "__main__":
    print(cook_mesh(float(sys.argv[1])), end="")
