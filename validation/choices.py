"""How much the answers depend on what the paper leaves fixed: volumes, tethers and the kernel."""

from matplotlib.figure import Figure

from cases import CELLS, HORIZON, KERNEL, POISSON, VOLUMES, Cases, shipped, split, where
from paper import BAND_STATIC, COMPRESSION, COOKS_MEMBRANE, TORSION
from plots import final, panels, reference, refinement, volume_change

# Each benchmark, its answer by finite elements, and the volumes that its study does not use.
VOLUME_CASES = [
    (COMPRESSION, -3.921, "clipped"),
    (COOKS_MEMBRANE, 0.671, "clipped"),
    (TORSION, 0.27, "uniform"),
    (BAND_STATIC, 0.184, "clipped"),
]


def volumes(figure: Figure, cases: Cases) -> None:
    for axes, (case, answer, other) in zip(panels(figure, 2, 2).flat, VOLUME_CASES):
        runs = where(cases.study(case.study), {POISSON: 0.4, HORIZON: 2.015})
        vary = {VOLUMES: [other], CELLS: [run[CELLS] for run in runs]}
        curves = {"clipped": runs, "uniform": runs, other: cases.example(case.study, vary)}
        for label, curve in curves.items():
            refinement(axes, curve, final(case.column), label)
        reference(axes, answer, f"finite elements, {answer}")
        axes.set(title=case.study, ylabel=case.column)


def first_break(figure: Figure, cases: Cases) -> None:
    axes = panels(figure, 1)
    spec = shipped("examples", "band-rupture")
    for stiffness in (0.25, 1, 4, 16):
        for constraint in spec["bodies"][0]["constraints"]:
            constraint["stiffness"] = stiffness
        runs = cases.sweep(spec, {CELLS: [80, 120, 160, 200]})
        refinement(axes, runs, final("first_break_time"), f"stiffness {stiffness}")
    axes.set(title="band-rupture", ylabel="time of the first break")


def kernels(figure: Figure, cases: Cases) -> None:
    runs = cases.example("band-static", {KERNEL: ["ib4", "cbs32", "cbs43"], CELLS: [40, 80, 120]})
    volume, displacement = panels(figure, 2)
    for kernel, curve in split(runs, KERNEL).items():
        refinement(volume, curve, volume_change("band"), kernel)
        refinement(displacement, curve, final("middle.ux"), kernel)
    reference(displacement, 0.184, "finite elements, 0.184")
    volume.set(title="band-static", ylabel="volume change, %", ylim=(0, None))
    displacement.set(title="band-static", ylabel="middle.ux")
