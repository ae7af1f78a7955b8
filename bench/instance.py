"""A routing problem, as much of it as checking a plan takes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum, auto
from itertools import groupby
from pathlib import Path

# A route lists the nodes between leaving its depot and coming back. It may be empty. A depot
# among them is a reload.
Routes = list[list[int]]


class BenchError(Exception):
    """A failure that its message explains to the user."""


class Unsupported(BenchError):
    """The instance has something that the checker, or a solver, does not handle."""


class Objective(Enum):
    COST = auto()
    FEWEST_VEHICLES = auto()  # and then the distance
    LONGEST_ROUTE = auto()


@dataclass(frozen=True)
class Lunch:
    """A break that starts within a window, unless the route is over by the window's end."""
    earliest: float
    latest: float
    duration: float


@dataclass(frozen=True)
class Vehicle:
    capacity: Decimal
    depot: int = 0
    fixed_cost: float = 0
    cost_per_distance: float = 1
    max_duration: float = math.inf
    allowed: frozenset[int] | None = None  # the stops that it may serve; None: all
    reload_depots: tuple[int, ...] = ()
    max_reloads: float = math.inf

    def may_serve(self, stop: int) -> bool:
        return self.allowed is None or stop in self.allowed


@dataclass(frozen=True)
class Kind:
    """A run of like vehicles."""
    vehicle: Vehicle
    first: int  # the number of its first vehicle, from 0
    count: int


@dataclass(frozen=True)
class Instance:
    path: Path
    ids: list[str | int]  # by node: what qvrp calls it in an answer
    demands: list[Decimal]  # by node; below 0 at a shipment's delivery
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
    volumes: list[int] = field(default_factory=list)  # a second dimension, by node; or empty
    max_volume: int = 0
    releases: list[float] = field(default_factory=list)  # by node, as is the next; or empty
    prizes: list[float] = field(default_factory=list)  # a stop that has one is optional
    groups: list[list[int]] = field(default_factory=list)  # one stop of each is served
    deliveries: dict[int, int] = field(default_factory=dict)  # by pickup, if all are shipments
    lunch: Lunch | None = None
    objective: Objective = Objective.COST
    best_scale: float = 1  # turns its set's published costs into ours
    as_request: bool = False  # qvrp is sent a request written from these fields, not the file

    def vehicle(self, route: int) -> Vehicle:
        return self.fleet[route] if self.fleet else Vehicle(self.capacity,
                                                            max_duration=self.max_duration)

    def kinds(self) -> list[Kind]:
        """An unlimited fleet has a vehicle for each stop."""
        kinds: list[Kind] = []
        first = 0
        fleet = self.fleet or [self.vehicle(0)] * (self.vehicles or len(self.stops))
        for vehicle, like in groupby(fleet):
            kinds.append(Kind(vehicle, first, len(list(like))))
            first += kinds[-1].count
        return kinds

    def skills(self) -> dict[int, int]:
        """For each stop that some vehicle may not serve, a skill that just the others have."""
        kinds = self.kinds()
        numbers: dict[tuple[bool, ...], int] = {}
        able = {stop: tuple(kind.vehicle.may_serve(stop) for kind in kinds) for stop in self.stops}
        return {stop: numbers.setdefault(able[stop], len(numbers))
                for stop in self.stops if not all(able[stop])}

    def has_weights(self) -> bool:
        return any(self.demands) and self.capacity.is_finite()

    def matrix(self) -> list[list[float]]:
        nodes = range(len(self.ids))
        return [[self.distance(a, b) if a != b else 0 for b in nodes] for a in nodes]

    def service(self, node: int) -> float:
        return self.services[node] if self.services else 0

    def release(self, node: int) -> float:
        return self.releases[node] if self.releases else 0

    def prize(self, node: int) -> float:
        return self.prizes[node] if self.prizes else 0

    def window(self, node: int) -> tuple[float, float]:
        return self.windows[node] if self.windows else (0, math.inf)

    @property
    def stops(self) -> range:
        return range(self.depots, len(self.ids))

    @property
    def serves_all_in_single_trips(self) -> bool:
        """Every stop is served, and a route has all its goods from the start of its shift."""
        return not (self.releases or self.prizes or self.groups
                    or any(vehicle.reload_depots for vehicle in self.fleet))

    @property
    def is_plain(self) -> bool:
        return (not (self.fleet or self.windows or self.volumes) and self.max_duration == math.inf
                and self.serves_all_in_single_trips and self.objective is Objective.COST)

    @property
    def name(self) -> str:
        return self.path.stem
