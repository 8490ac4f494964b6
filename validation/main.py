"""Runs the studies behind docs/validation.md, and draws its figures.

Finished runs are kept in the data folder and are not repeated: remove it to start afresh. The
numbers behind each figure are left there too, as FIGURE.json.
"""

import argparse
import json
from collections.abc import Callable
from pathlib import Path

from matplotlib.figure import Figure

import beyond
import choices
import paper
import plots
from cases import Cases
from service import private_service

FIGURES: dict[str, Callable[[Figure, Cases], None]] = {
    "compression": paper.COMPRESSION.draw,
    "cooks-membrane": paper.COOKS_MEMBRANE.draw,
    "torsion": paper.TORSION.draw,
    "band-static": paper.BAND_STATIC.draw,
    "band-dynamic": paper.band_dynamic,
    "band-rupture": paper.band_rupture,
    "band-notch": paper.band_notch,
    "first-break": choices.first_break,
    "volumes": choices.volumes,
    "kernels": choices.kernels,
    "fiber-strip": beyond.fiber_strip,
    "cooks-mesh": beyond.cooks_mesh,
    "cylinder": beyond.cylinder,
    "flag": beyond.flag,
}


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--ipd", type=Path, required=True, help="the program")
    parser.add_argument("--data", type=Path, required=True, help="the folder for the runs")
    parser.add_argument("--out", type=Path, required=True, help="the folder for the figures")
    parser.add_argument("--quick", action="store_true", help="run only the coarsest grids")
    parser.add_argument("figures", nargs="*", help=f"of {', '.join(FIGURES)}; default: all")
    options = parser.parse_args()
    for name in set(options.figures) - set(FIGURES):
        parser.error(f"there is no figure {name!r}, only {', '.join(FIGURES)}")
    return options


def draw(name: str, cases: Cases) -> Figure:
    figure = Figure(layout="constrained")
    FIGURES[name](figure, cases)
    for axes in figure.axes:
        if axes.get_legend_handles_labels()[0]:
            axes.legend()
    return figure


def main() -> None:
    options = arguments()
    options.out.mkdir(parents=True, exist_ok=True)
    with private_service(options.ipd, options.data) as service:
        print(f"Watch the studies at {service.address}", flush=True)
        for name in options.figures or FIGURES:
            figure = draw(name, Cases(service, options.quick))
            image = options.out / f"{name}.png"
            plots.save(figure, image)
            (options.data / f"{name}.json").write_text(json.dumps(plots.marked_values(figure)))
            print(image, flush=True)


if __name__ == "__main__":
    main()
