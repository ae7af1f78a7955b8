"""A capacitated routing problem, as much of it as checking a plan takes."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

# Node 0 is the depot, and a route lists the nodes between leaving it and coming back.
Routes = list[list[int]]


class BenchError(Exception):
    """A failure that its message explains to the user."""


class Unsupported(BenchError):
    """The instance has something that the checker, or a solver, does not handle."""


@dataclass(frozen=True)
class Instance:
    path: Path
    ids: list[str | int]  # by node: what qvrp calls it in an answer
    demands: list[Decimal]  # by node
    capacity: Decimal
    vehicles: int | None  # None: as many as it takes
    distance: Callable[[int, int], float]
    points: list[tuple[float, float]] | None = None  # only where distances are Euclidean
    rounding: str = "none"
    comment: str = ""

    @property
    def name(self) -> str:
        return self.path.stem
