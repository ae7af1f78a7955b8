"""Finds a route's timetable by trying every whole time, as docs/time.md defines it.

The route is followed one unit of driving at a time, with the set of all states that the vehicle can
be in. Since it may wait anywhere, a state that is no better than another in any respect is dropped.
A stretch of waiting that resets the count of driving is the same as a rest, and is tried as one."""

import itertools
import math
from operator import le
from typing import NamedTuple

from manual import fits, lateness, windows_of


class State(NamedTuple):
    time: float
    departure: float
    finish_by: float
    breaks: tuple
    driven: float = 0
    lateness_cost: float = 0
    lateness: float = 0
    rides: tuple = ()  # (shipment, latest start of its delivery), for those on board
    starts: tuple = ()  # of the steps that are `noted`


class Step(NamedTuple):
    """A leg and the visit that it leads to. The route's end is a visit without work."""
    drive: float
    breaks: tuple  # those that the load allows on this leg
    leg_from: float = -math.inf
    turning: float = 0  # driven before leg_from, by a vehicle that is sent elsewhere
    work_from: float = -math.inf
    work: float = 0
    windows: tuple = ((-math.inf, math.inf),)
    max_lateness: float = 0
    rate: float = 0
    shipment: str = None
    max_ride_time: float = None  # on a pickup
    noted: bool = False


def without_dominated(states):
    kept, ranks = [], {}
    for rank, state in sorted(
            ((s.time, -s.departure, -s.finish_by, s.driven, s.lateness_cost, s.lateness,
              *(-latest for _, latest in s.rides), *s.starts), s) for s in states):
        rivals = ranks.setdefault(state.breaks, [])
        if not any(all(map(le, rival, rank)) for rival in reversed(rivals)):
            rivals.append(rank)
            kept.append(state)
    return kept


def allowed_breaks(vehicle, load):
    return tuple(i for i, pause in enumerate(vehicle.breaks)
                 if "max_load" not in pause or fits(load, pause["max_load"]))


def excuses(pause):
    """A break is left out of a route that departs from the first time or ends by the second."""
    if pause.get("always") or "time_windows" not in pause:
        return math.inf, -math.inf
    windows = windows_of(pause)
    return windows[0][0] + pause["duration"], windows[-1][1]


class Clock:
    """The timetables of one vehicle."""

    def __init__(self, vehicle):
        self.vehicle, self.now = vehicle, vehicle.day.now
        self.rest = vehicle.kind.get("rest")
        self.break_windows = [windows_of(pause) for pause in vehicle.breaks]
        # Once everything has opened, nothing is gained by waiting.
        self.all_open = max(
            vehicle.shift[0], self.now,
            *(windows[-1][0] for windows in vehicle.day.windows.values()),
            *(order.get("release", 0) for order in vehicle.day.orders.values()),
            *(windows[-1][0] + pause["duration"]
              for windows, pause in zip(self.break_windows, vehicle.breaks)))
        self.known = {}

    def choices_of_breaks(self, state):
        """Each way to take some of the breaks, and to finish in time to be spared the others."""
        spared = [excuses(pause) for pause in self.vehicle.breaks]
        due = [i for i in state.breaks if state.departure < spared[i][0]]
        for count in range(len(due) + 1):
            for taken in itertools.combinations(due, count):
                finish_by = min([state.finish_by, *(spared[i][1] for i in due if i not in taken)])
                if state.time <= finish_by:
                    yield state._replace(breaks=taken, finish_by=finish_by)

    def departures(self, release):
        vehicle = self.vehicle
        first = max(vehicle.shift[0], self.now, release)
        return tuple(
            State(time, time, min(vehicle.shift[1], time + vehicle.limit("max_duration")),
                  tuple(range(len(vehicle.breaks))))
            for time in range(int(first), int(max(first, self.all_open)) + 1))

    def pauses(self, state, step):
        """The states after any number of pauses on the spot."""
        if state.time > state.finish_by:
            return
        yield state
        if state.driven:
            yield from self.pauses(
                state._replace(time=state.time + self.rest["duration"], driven=0), step)
        if state.breaks and state.breaks[0] in step.breaks:
            length = self.vehicle.breaks[state.breaks[0]]["duration"]
            driven = 0 if self.rest and length >= self.rest["duration"] else state.driven
            for opens, closes in self.break_windows[state.breaks[0]]:
                start = max(state.time, opens, self.now)
                if start <= closes:
                    yield from self.pauses(state._replace(
                        time=start + length, driven=driven, breaks=state.breaks[1:]), step)
                    break

    def drive(self, states, step):
        assert step.drive == int(step.drive), "times must be whole"
        if self.rest:
            states = [state._replace(driven=min(state.driven + step.turning,
                                                self.rest["after_travel"])) for state in states]
        states = {state._replace(time=max(state.time, step.leg_from)) for state in states}
        if not self.rest and not self.vehicle.breaks:
            return [state._replace(time=state.time + step.drive) for state in states]
        for _ in range(int(step.drive)):
            states = without_dominated(
                {State(s[0] + 1, s[1], s[2], s[3], s[4] + bool(self.rest), *s[5:])
                 for state in states for s in self.pauses(state, step)
                 if not self.rest or s.driven < self.rest["after_travel"]})
        return {paused for state in states for paused in self.pauses(state, step)}

    def visit(self, state, step):
        first = max(state.time, step.work_from, step.windows[0][0])
        rides = dict(state.rides)
        latest = min(rides.pop(step.shipment, math.inf), state.finish_by - step.work)
        if step.max_ride_time is None:
            starts = {max(first, opens) for opens, _ in step.windows}
        else:
            starts = range(int(first), int(max(first, self.all_open)) + 1)
        for start in starts:
            late = lateness(step.windows, start)
            if start <= latest and late <= step.max_lateness:
                if step.max_ride_time is not None:
                    rides[step.shipment] = start + step.work + step.max_ride_time
                yield State(start + step.work, state.departure, state.finish_by, state.breaks,
                            state.driven, state.lateness_cost + step.rate * late,
                            state.lateness + late, tuple(sorted(rides.items())),
                            state.starts + (start,) * step.noted)

    def follow(self, origins, steps):
        """The states after these steps. Routes that begin alike share the work."""
        if not steps:
            return [state for origin in origins for state in self.choices_of_breaks(origin)]
        if (origins, steps) not in self.known:
            arrivals = self.drive(self.follow(origins, steps[:-1]), steps[-1])
            self.known[origins, steps] = without_dominated(
                {after for state in arrivals for after in self.visit(state, steps[-1])})
        return self.known[origins, steps]

    def finishes(self, origins, steps):
        return [state for state in self.follow(origins, tuple(steps)) if not state.breaks]

    def steps(self, visits):
        vehicle, day = self.vehicle, self.vehicle.day
        steps = [Step(leg[1], allowed_breaks(vehicle, load))
                 for leg, load in zip(vehicle.legs(visits), vehicle.loads(visits))]
        for i, (visit, work) in enumerate(zip(visits, vehicle.works(visits))):
            (name, kind), place = visit, day.places[visit]
            steps[i] = steps[i]._replace(
                work=work, windows=day.windows[visit], max_lateness=place.get("max_lateness", 0),
                rate=place.get("cost_per_lateness", 0),
                work_from=max(self.now, vehicle.release(visits, i + 1) - work)
                if kind == "reload" else self.now,
                shipment=name if kind in ("pickup", "delivery") else None,
                max_ride_time=day.orders[name].get("max_ride_time") if kind == "pickup" else None)
        return steps

    def timetable(self, visits):
        """The last state of the route's timetable, or None if it has none."""
        steps = self.steps(visits)
        if sum(step.drive for step in steps) > self.vehicle.limit("max_travel_time"):
            return None
        return preferred(self.finishes(self.departures(self.vehicle.release(visits, 0)), steps))


def preferred(finishes):
    return min(finishes, default=None,
               key=lambda s: (s.lateness_cost, s.lateness, s.time, -s.departure))
