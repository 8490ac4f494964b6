"""The studies that the figures draw on: those shipped, and sweeps of the example specs."""

import json
from dataclasses import dataclass
from pathlib import Path

from service import Json, Run, Service

SCHEMA = Path(__file__).resolve().parent.parent / "schema"

CELLS = "domain.cells"
HORIZON = "bodies.0.horizon"
KERNEL = "coupling.kernel"
POISSON = "bodies.0.material.numerical_poisson_ratio"
VOLUMES = "bodies.0.lattice.volumes"


def shipped(folder: str, name: str) -> Json:
    return dict(json.loads((SCHEMA / folder / f"{name}.json").read_text(encoding="utf-8")))


@dataclass
class Cases:
    service: Service
    quick: bool  # only the coarsest grid of each study

    def grids(self, cells: list[int]) -> list[int]:
        return cells[:1] if self.quick else cells

    def sweep(self, spec: Json, vary: Json) -> list[Run]:
        return self.service.run({"spec": spec, "vary": {**vary, CELLS: self.grids(vary[CELLS])}})

    def study(self, name: str) -> list[Run]:
        study = shipped("studies", name)
        return self.sweep(study["spec"], study["vary"])

    def example(self, name: str, vary: Json) -> list[Run]:
        """A study for each grid, so that a finer one can be added without repeating the rest."""
        spec = shipped("examples", name)
        grids = self.grids(vary[CELLS])
        return [run for cells in grids for run in self.sweep(spec, {**vary, CELLS: [cells]})]


def where(runs: list[Run], values: Json) -> list[Run]:
    """The runs that have these values."""
    return [run for run in runs if all(run[path] == value for path, value in values.items())]


def split(runs: list[Run], path: str) -> dict[str, list[Run]]:
    """The runs for each value of a varied path, by that value as text, in the study's order."""
    groups: dict[str, list[Run]] = {}
    for run in runs:
        groups.setdefault(str(run[path]), []).append(run)
    return groups
