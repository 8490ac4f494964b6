"""Cases that the paper lacks: fibres, an unstructured mesh, and two benchmarks in a channel."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from cases import CELLS, KERNEL, Cases, shipped, split, where
from cook_mesh import cook_mesh, membrane
from plots import COLORS, final, histories, panels, reference, refinement
from service import Json, Run

DIRECTION = "bodies.0.material.fibers.0.direction"
TRACTION = "bodies.0.loads.0.traction.0"
SETTLED_SECONDS = 1  # the end of the flag's run, over which its swing is measured


def strip_traction(material: Json, stretch: Any, along: bool) -> Any:
    """dW/d(stretch), for F = diag(stretch, 1 / stretch, 1)."""
    (fibers,) = material["fibers"]
    kappa = fibers["dispersion"]
    i1, d_i1 = stretch**2 + stretch**-2 + 1, 2 * (stretch - stretch**-3)
    i4, d_i4 = (stretch**2, 2 * stretch) if along else (stretch**-2, -2 * stretch**-3)
    strain = np.maximum(kappa * (i1 - 3) + (1 - 3 * kappa) * (i4 - 1), 0)
    tension = fibers["k1"] * strain * np.exp(fibers["k2"] * strain**2)
    return material["shear_modulus"] / 2 * d_i1 + tension * (kappa * d_i1 + (1 - 3 * kappa) * d_i4)


def fiber_strip(figure: Figure, cases: Cases) -> None:
    (body,) = shipped("studies", "fiber-strip")["spec"]["bodies"]
    length = body["shape"]["max"][0] - body["shape"]["min"][0]
    runs = cases.study("fiber-strip")
    response, errors = panels(figure, 2)
    stretches = np.linspace(1, 1.45, 1000)
    for name, direction, color in zip(("along", "across"), ([1, 0], [0, 1]), COLORS):
        tractions = strip_traction(body["material"], stretches, name == "along")
        response.plot(stretches, tractions, color=color, label=f"{name}, closed form")

        finest = where(runs, {DIRECTION: direction, CELLS: runs[-1][CELLS]})
        measured = [(1 + run["end.ux"] / length, run[TRACTION]) for run in finest]
        response.plot(*zip(*measured), "s", color=color, label=f"{name}, {runs[-1][CELLS]} cells")

        def error(run: Run) -> float:
            exact = length * (np.interp(run[TRACTION], tractions, stretches) - 1)
            return float(100 * (run["end.ux"] / exact - 1))

        loads = split(where(runs, {DIRECTION: direction}), TRACTION)
        for (load, curve), dashes in zip(loads.items(), (":", "--", "-")):
            refinement(errors, curve, error, f"{name}, traction {load}", color=color, ls=dashes)
    response.set(xlabel="stretch", ylabel="traction", ylim=(0, 130))
    errors.set(ylabel="error in end.ux, %")


def cooks_mesh(figure: Figure, cases: Cases) -> None:
    spec = shipped("examples", "cooks-membrane")
    (body,) = spec["bodies"]
    del body["lattice"]
    body["constraints"][0]["region"] = {"group": "clamped"}
    body["loads"][0]["region"] = {"group": "loaded"}
    half_box = spec["domain"]["size"][0] / 2  # over the cells, an edge of half a cell
    runs = []
    for cells in cases.grids([100, 200, 400]):
        body["shape"] = {"type": "file", "file": cases.service.upload(cook_mesh(half_box / cells))}
        runs += cases.sweep(spec, {CELLS: [cells]})

    mesh, axes = panels(figure, 2)
    nodes, triangles = membrane(half_box / runs[0][CELLS])
    mesh.triplot(*nodes.T, triangles, linewidth=0.5)
    mesh.set(title=f"the mesh for {runs[0][CELLS]} cells", aspect="equal")
    refinement(axes, runs, final("corner.uy"), "triangles")
    reference(axes, 0.671, "finite elements, 0.671", aim=0.02)
    axes.set(ylabel="corner.uy")


def drag_coefficient(run: Run) -> float:
    """2 F / (rho U^2 D)."""
    return float(2 * run["cylinder.fx"] / (1 * 0.2**2 * 0.1))


def cylinder(figure: Figure, cases: Cases) -> None:
    runs = cases.example("cylinder", {KERNEL: ["ib4", "cbs32"], CELLS: [220, 440, 880]})
    axes = panels(figure, 1)
    for kernel, curve in split(runs, KERNEL).items():
        refinement(axes, curve, drag_coefficient, kernel)
    reference(axes, 5.580, "Schäfer and Turek, 5.580", aim=0.05)
    axes.set(ylabel="drag coefficient")


def settled(run: Run) -> tuple[Any, Any]:
    t, uy = run.series("tip.uy")
    late = t >= t[-1] - SETTLED_SECONDS
    return t[late], uy[late]


def swing(run: Run) -> float:
    return float(np.ptp(settled(run)[1]) / 2)


def frequency(run: Run) -> float:
    """From the times at which the tip rises through its mean; not a number if it hardly does."""
    t, uy = settled(run)
    uy = uy - uy.mean()
    (i,) = np.nonzero((uy[:-1] < 0) & (uy[1:] >= 0))
    times = t[i] + (t[i + 1] - t[i]) * uy[i] / (uy[i] - uy[i + 1])
    return float(1 / np.diff(times).mean()) if len(times) > 1 else np.nan


def flag(figure: Figure, cases: Cases) -> None:
    runs = cases.example("flag", {CELLS: [250, 500, 750]})
    history, swings, frequencies = panels(figure, 3)
    histories(history, runs, "tip.uy")
    refinement(swings, runs, swing, "ipd")
    refinement(frequencies, runs, frequency, "ipd")
    reference(swings, 0.035, "reference, 0.035", aim=0.2)
    reference(frequencies, 5.46, "reference, 5.46", aim=0.1)
    swings.set(ylabel="swing each way")
    frequencies.set(ylabel="frequency, Hz")
