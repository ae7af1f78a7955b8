"""A plain instance with one field added, to show what that field alone costs the solver.

Limits are set from the best known plan. It stays feasible, and its cost the best known, under
every variant but `tight`, whose gap also holds the price of the shorter routes.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from . import vrplib
from .checker import check, duration
from .instance import Instance, Routes, Unsupported

SERVICE = 10.0
IDLE_SHIFT = 1.6  # of the longest best known route
CUT_ROUTES = 3


def with_services(instance: Instance) -> Instance:
    return replace(instance, services=[0.0] + [SERVICE] * len(instance.stops))


def with_shift(instance: Instance, end: float) -> Instance:
    return replace(instance, windows=[(0.0, end)] + [(0.0, math.inf)] * len(instance.stops))


def durations(instance: Instance, routes: Routes) -> list[float]:
    """The longest first."""
    return sorted((duration(instance, [0, *route, 0]) for route in routes), reverse=True)


def idle_shift(instance: Instance, best: Routes) -> Instance:
    """service times, and a shift of 1.6 times the longest best known route"""
    instance = with_services(instance)
    return with_shift(instance, IDLE_SHIFT * durations(instance, best)[0])


def tight_shift(instance: Instance, best: Routes) -> Instance:
    """service times, and a shift too short for up to three best known routes"""
    instance = with_services(instance)
    farthest = durations(instance, [[stop] for stop in instance.stops])[0]
    return with_shift(instance, max(farthest, durations(instance, best)[:CUT_ROUTES + 1][-1]))


def idle_volume(instance: Instance, best: Routes) -> Instance:
    """a second dimension, with about twice the room that any best known route needs"""
    return replace(instance, volumes=[0] + [1 + stop % 3 for stop in instance.stops],
                   max_volume=4 * max(map(len, best)))


def dear_spare(instance: Instance, best: Routes) -> Instance:
    """one larger vehicle, too dear to use"""
    kind, = instance.kinds()
    spare = replace(kind.vehicle, capacity=instance.capacity * 3 / 2, cost_per_distance=5,
                    fixed_cost=round(check(instance, best) / 2))
    return replace(instance, fleet=[kind.vehicle] * kind.count + [spare], vehicles=kind.count + 1)


VARIANTS: dict[str, Callable[[Instance, Routes], Instance]] = {
    "shift": idle_shift, "volume": idle_volume, "spare": dear_spare, "tight": tight_shift,
}


def vary(instance: Instance, name: str) -> Instance:
    solution = instance.path.with_suffix(".sol")
    best = vrplib.read_routes(solution.read_text()) if solution.exists() else []
    if not best or not instance.is_plain or not instance.has_weights():
        raise Unsupported("variants need a problem of capacity alone, with routes in a .sol file")
    return replace(VARIANTS[name](instance, best), as_request=True)
