"""An instance's numbers as integers, for solvers that take no others.

Whatever is used up is rounded up, and whatever is available down, so that a plan that is feasible
in integers is feasible in the instance too.
"""

import math
from decimal import Decimal

from ..instance import Instance, Routes, Unsupported, Vehicle

FINEST = 1000
NOISE = 1e-9  # 0.7 * 10 is not quite 7


class Scale:
    """Distances, times and loads share one factor, which keeps a solver's penalties in balance."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.matrix = instance.matrix()
        self.has_weights = instance.has_weights()
        others = [*instance.services, *instance.releases, *instance.prizes,
                  *map(float, instance.demands),
                  *(time for window in instance.windows for time in window)]
        for kind in instance.kinds():
            others += [kind.vehicle.max_duration, kind.vehicle.fixed_cost]
        numbers = set(others).union(*self.matrix) - {math.inf}
        self.factor = next((factor for factor in (1, 10, 100) if all(
            abs(math.remainder(number * factor, 1)) < NOISE for number in numbers)), FINEST)

    def up(self, value: float | Decimal) -> int:
        return math.ceil(float(value) * self.factor - NOISE)

    def down(self, value: float | Decimal) -> int:
        return math.floor(float(value) * self.factor + NOISE)

    def legs(self) -> list[list[int]]:
        return [[self.up(leg) for leg in row] for row in self.matrix]

    def window(self, node: int, never: int) -> tuple[int, int]:
        opens, closes = self.instance.window(node)
        return self.up(opens), self.down(closes) if closes < math.inf else never

    def demand(self, node: int) -> list[int]:
        weight = [self.up(self.instance.demands[node])] if self.has_weights else []
        return weight + [self.up(volume) for volume in self.instance.volumes[node:node + 1]]

    def capacity(self, vehicle: Vehicle) -> list[int]:
        weight = [self.down(vehicle.capacity)] if self.has_weights else []
        return weight + ([self.down(self.instance.max_volume)] if self.instance.volumes else [])


def whole_rate(vehicle: Vehicle) -> int:
    if vehicle.cost_per_distance % 1:
        raise Unsupported("it is given only whole costs for a unit of distance")
    return int(vehicle.cost_per_distance)


def by_vehicle(instance: Instance, routes: list[tuple[int, list[int]]]) -> Routes:
    """From routes that each name their kind by its place in `instance.kinds()`."""
    plan: Routes = []
    for number, kind in enumerate(instance.kinds()):
        used = [stops for owner, stops in routes if owner == number]
        plan += used + [[]] * (kind.count - len(used))
    return plan
