"""A routing problem, as much of it as checking a plan takes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

# A route lists the nodes between leaving its depot and coming back. It may be empty.
Routes = list[list[int]]


class BenchError(Exception):
    """A failure that its message explains to the user."""


class Unsupported(BenchError):
    """The instance has something that the checker, or a solver, does not handle."""


@dataclass(frozen=True)
class Vehicle:
    capacity: Decimal
    depot: int = 0
    fixed_cost: float = 0
    cost_per_distance: float = 1
    max_duration: float = math.inf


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
    depots: int = 1  # the first nodes
    max_duration: float = math.inf
    services: list[float] = field(default_factory=list)  # by node, as is the next; or empty
    windows: list[tuple[float, float]] = field(default_factory=list)
    fleet: list[Vehicle] = field(default_factory=list)  # if they differ; route k is vehicle k

    def vehicle(self, route: int) -> Vehicle:
        return self.fleet[route] if self.fleet else Vehicle(self.capacity,
                                                            max_duration=self.max_duration)

    @property
    def is_plain(self) -> bool:
        return not (self.fleet or self.windows) and self.max_duration == math.inf

    @property
    def name(self) -> str:
        return self.path.stem
