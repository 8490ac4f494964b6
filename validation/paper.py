"""The figures of Kim, Bhalla and Griffith (2023), from the example studies."""

from dataclasses import dataclass

from matplotlib.figure import Figure

from cases import CELLS, HORIZON, POISSON, Cases, split, where
from plots import COLORS, final, histories, panels, reference, refinement, volume_change

POISSON_COLORS = {"-1": COLORS[0], "0": COLORS[1], "0.4": COLORS[2], "0.49995": COLORS[3]}
LOCKING_HORIZON = "2.015"


@dataclass
class StaticCase:
    """A benchmark that comes to rest, with the paper's displacement and largest volume change."""

    study: str
    body: str
    column: str
    displacement: float
    percent: float
    locks: bool = False

    def draw(self, figure: Figure, cases: Cases) -> None:
        """A column of panels for each horizon, and a curve for each numerical Poisson ratio."""
        horizons = split(cases.study(self.study), HORIZON)
        if self.locks:
            horizons[LOCKING_HORIZON] += cases.study(f"{self.study}-locking")
        top, bottom = panels(figure, len(horizons), 2, sharey="row")
        for upper, lower, (horizon, runs) in zip(top, bottom, horizons.items()):
            for ratio, curve in split(runs, POISSON).items():
                label, color = f"ν = {ratio}", POISSON_COLORS[ratio]
                refinement(upper, curve, final(self.column), label, color=color)
                refinement(lower, curve, volume_change(self.body), label, color=color)
            reference(upper, self.displacement, f"paper, {self.displacement}")
            reference(lower, self.percent, f"paper's largest, {self.percent}%")
            upper.set(title=f"horizon {horizon}", ylabel=self.column)
            lower.set(title=f"horizon {horizon}", ylabel="volume change, %", yscale="log")


COMPRESSION = StaticCase("compression", "block", "top.uy", -3.92, 2.7, locks=True)
COOKS_MEMBRANE = StaticCase("cooks-membrane", "membrane", "corner.uy", 0.67, 5.3, locks=True)
TORSION = StaticCase("torsion", "beam", "end.ux", 0.27, 7.41)
BAND_STATIC = StaticCase("band-static", "band", "middle.ux", 0.17, 1.2)


def band_dynamic(figure: Figure, cases: Cases) -> None:
    runs = cases.study("band-dynamic")
    grid = panels(figure, 2, 2)
    for axes, value in zip(grid[:, 0], (0.4, -1)):
        histories(axes, where(runs, {POISSON: value}), "middle.ux")
        axes.set(title=f"ν = {value}", ylim=(0, 0.45))
    peak, time = grid[:, 1]
    for ratio, curve in split(runs, POISSON).items():
        label, color = f"ν = {ratio}", POISSON_COLORS[ratio]
        refinement(peak, curve, final("middle.ux.extreme"), label, color=color)
        refinement(time, curve, final("middle.ux.extreme_time"), label, color=color)
    reference(time, 0.27, "paper, 0.27 on 120 cells")
    peak.set(ylabel="greatest middle.ux")
    time.set(ylabel="time of the greatest middle.ux")


def tearing(figure: Figure, cases: Cases, study: str, columns: list[str]) -> None:
    """Each column's history, with a dot where the first bond of the body breaks."""
    runs = cases.study(study)
    for axes, column in zip(panels(figure, len(columns)), columns):
        histories(axes, runs, column)
        for run, color in zip(runs, COLORS):
            t, values = run.series(column)
            time = run["first_break_time"]
            axes.plot(time, values[t <= time][-1], "o", color=color, label=f"_{run[CELLS]} cells")


def band_rupture(figure: Figure, cases: Cases) -> None:
    tearing(figure, cases, "band-rupture", ["middle.ux", "corner.damage", "band.damage_mean"])


def band_notch(figure: Figure, cases: Cases) -> None:
    tearing(figure, cases, "band-notch", ["A.ux", "A.uy", "B.damage"])
