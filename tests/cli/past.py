"""The timetables of a vehicle that has left, as docs/replanning.md defines them."""

import math

from manual import lateness
from timetables import Clock, State, preferred


class Undefined(Exception):
    """The manual allows more than one reading of this day."""


def start_of_work(step, arrival):
    return next((max(arrival, opens) for opens, closes in step.windows
                 if arrival <= closes + step.max_lateness), arrival)


class ClockOnTheRoad(Clock):
    def __init__(self, vehicle):
        super().__init__(vehicle)
        self.done = len(vehicle.locked)
        self.least = vehicle.least_completion()
        self.ready = self.replay()
        self.max_lateness, self.max_travel_time = {}, vehicle.limit("max_travel_time")
        self.give_way()

    def departure(self):
        vehicle, route = self.vehicle, self.vehicle.route
        if "departure" in route:
            return route["departure"]
        earliest = max(vehicle.shift[0], vehicle.release(vehicle.given, 0))
        first, *_ = steps = self.steps(vehicle.given)
        busy = sum(step.drive + step.work for step in steps[:self.done])
        latest = min(route.get("left_at", math.inf) - busy,
                     vehicle.day.request.get("now", math.inf))
        unhurried = start_of_work(first, earliest + first.drive) - first.drive
        return min(max(earliest, min(latest, unhurried)), route.get("left_at", math.inf))

    def replay(self):
        """The state in which the vehicle leaves its last locked visit."""
        vehicle, route = self.vehicle, self.vehicle.route
        if (vehicle.breaks or self.rest) and self.done and "breaks" not in route:
            raise Undefined("a timetable may have its pauses at one of several points")
        pauses, left_at = route.get("breaks", []), route.get("left_at", math.inf)
        time = departure = self.departure()
        driven = cost = 0
        rides = {}
        for i, step in enumerate(self.steps(vehicle.given)[:self.done]):
            told = route["stops"][i] if isinstance(route["stops"][i], dict) else {}
            arrival, driven = self.past_leg(time, driven, step.drive,
                                            [pause for pause in pauses if pause["after"] == i])
            arrival = min(told.get("arrival", arrival), left_at)
            start = start_of_work(step, arrival)
            time = min(told.get("departure", start + step.work), left_at)
            start = min(start, time)
            if i == self.done - 1:
                time = route.get("left_at", time)
            if vehicle.given[i][1] == "reload":
                start = max(start, time - step.work)
            if self.rest and start - arrival >= self.rest["duration"]:
                driven = 0
            cost += step.rate * lateness(step.windows, start)
            rides.pop(step.shipment, None)
            if step.max_ride_time is not None:
                rides[step.shipment] = time + step.max_ride_time
        time, driven = self.past_leg(time, driven, 0,
                                     [pause for pause in pauses if pause["after"] == self.done])
        taken = [vehicle.break_ids.index(str(pause["id"])) for pause in pauses
                 if pause["id"] is not None]
        breaks = tuple(i for i in range(max(taken, default=-1) + 1, len(vehicle.breaks))
                       if self.break_windows[i][-1][1] >= max(self.now, time))
        return State(time, departure, math.inf, breaks, driven if self.rest else 0, cost, 0,
                     tuple(sorted(rides.items())))

    def past_leg(self, time, driven, drive, pauses):
        for pause in pauses:
            before = max(0, min(drive, pause["start"] - time))
            time, drive, driven = pause["end"], drive - before, driven + before
            if self.rest and pause["end"] - pause["start"] >= self.rest["duration"]:
                driven = 0
        return time + drive, driven + drive

    def steps_ahead(self, visits):
        steps = self.steps(visits)[self.done:]
        ahead = visits[self.done:]
        if ahead and ahead[0] != self.vehicle.heading():
            there = self.vehicle.legs(self.vehicle.given)[self.done][1]
            there = min(there if there < math.inf else 0, max(0, self.now - self.ready.time))
            steps[0] = steps[0]._replace(leg_from=max(self.now, self.ready.time) + there,
                                         turning=2 * there)
        return steps

    def give_way(self):
        """Eases the limits until they allow the least completion."""
        vehicle, ready = self.vehicle, self.ready
        *deliveries, last = self.steps_ahead(self.least)
        finish_by = min(vehicle.shift[1], ready.departure + vehicle.limit("max_duration"))
        eased = [step._replace(noted=True, windows=(*step.windows[:-1],
                                                    (step.windows[-1][0], math.inf)))
                 for step in deliveries]
        if last.drive == math.inf:
            self.ready = ready._replace(finish_by=finish_by)
            return
        finishes = self.finishes((ready._replace(rides=()),), [*eased, last])
        if not finishes:
            raise Undefined("the least completion cannot take its breaks")
        least = min(finishes, key=lambda state: (state.time, state.starts))
        rides = dict(ready.rides)
        for step, start in zip(deliveries, least.starts):
            self.max_lateness[step.shipment] = max(step.max_lateness, lateness(step.windows, start))
            if step.shipment in rides:
                rides[step.shipment] = max(rides[step.shipment], start)
        self.max_travel_time = max(self.max_travel_time,
                                   sum(leg[1] for leg in vehicle.legs(self.least)))
        self.ready = ready._replace(finish_by=max(finish_by, least.time),
                                    rides=tuple(sorted(rides.items())))

    def timetable(self, visits):
        if sum(leg[1] for leg in self.vehicle.legs(visits)) > self.max_travel_time:
            return None
        steps = [step._replace(max_lateness=self.max_lateness.get(step.shipment, step.max_lateness))
                 for step in self.steps_ahead(visits)]
        return preferred(self.finishes((self.ready,), steps))
