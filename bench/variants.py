"""An instance with one field added, to show what that field alone costs the solver.

Limits are set from the best known plan. It stays feasible, and its cost the best known, under
every variant but `tight` and `lunch`, whose gaps also hold the price of the rule itself.
"""

import math
from collections.abc import Callable
from dataclasses import replace

from . import vrplib
from .checker import check, duration, has_time_for
from .instance import Instance, Lunch, Routes, Unsupported

SERVICE = 10.0
IDLE_SHIFT = 1.6  # of the longest best known route
CUT_ROUTES = 3
LUNCH_WINDOW = (0.45, 0.55)  # of the day
LUNCH_LENGTH = 1 / 16  # half an hour in eight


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


def with_lunch(instance: Instance, _best: Routes) -> Instance:
    """a break at midday beside time windows, as long as leaves every stop in reach"""
    opens, closes = instance.window(0)
    if closes == math.inf or instance.fleet or instance.max_duration < math.inf:
        raise Unsupported("it needs like vehicles with a shift, and no limit on duration")
    earliest, latest = (round(opens + share * (closes - opens)) for share in LUNCH_WINDOW)
    for length in range(math.ceil(LUNCH_LENGTH * (closes - opens)), 0, -1):
        lunch = Lunch(earliest, latest, length)
        if all(has_time_for(lunch, instance, [0, stop, 0]) for stop in instance.stops):
            return replace(instance, lunch=lunch)
    raise Unsupported("some stop leaves no time for any lunch")


VARIANTS: dict[str, Callable[[Instance, Routes], Instance]] = {
    "shift": idle_shift, "volume": idle_volume, "spare": dear_spare, "tight": tight_shift,
    "lunch": with_lunch,
}


def vary(instance: Instance, name: str) -> Instance:
    solution = instance.path.with_suffix(".sol")
    best = vrplib.read_routes(solution.read_text()) if solution.exists() else []
    if name != "lunch" and not (best and instance.is_plain and instance.has_weights()):
        raise Unsupported("it needs a problem of capacity alone, with routes in a .sol file")
    return replace(VARIANTS[name](instance, best), as_request=True)
