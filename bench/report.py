"""The benchmark's table: a row for each instance and solver, then a summary for each solver."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from .best_known import HIT_TOLERANCE

ROW = "{:<22} {:<12} {:>11} {:>12} {:>7} {:>7} {:>7} {:>10} {:>9} {:>7} {:>10}"
HEADER = ROW.format("instance", "solver", "best known", "mean cost", "gap %", "hits", "wall s",
                    "overrun ms", "steps/s", "peak MB", "vehicles")


@dataclass(frozen=True)
class Run:
    """One checked plan."""
    instance: str
    solver: str
    seed: int
    time_limit: float | None
    cost: float
    best_known: float | None
    routes: int
    wall: float
    overrun_ms: float | None
    steps_per_second: float | None
    peak_mb: float | None
    best_routes: int | None = None  # only where fewer vehicles come first; the cost is the distance
    tolerance: float = HIT_TOLERANCE

    def hits(self, best_cost: float) -> bool:
        if self.best_routes is not None and self.routes != self.best_routes:
            return self.routes < self.best_routes
        return self.cost <= best_cost + self.tolerance


def read_runs(path: Path) -> list[Run]:
    """From a file that --output wrote."""
    return [Run(**json.loads(line)) for line in path.read_text().splitlines()]


def combine(how: Callable[[list[float]], float], values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return how(known) if known else None


def mean_gap(runs: Sequence[Run]) -> float | None:
    """In percent, over the runs whose instance has a best known cost."""
    return combine(fmean, (100 * (run.cost / run.best_known - 1) for run in runs if run.best_known))


def extra_vehicles(runs: Sequence[Run]) -> float | None:
    """In percent of the best known plans' vehicles in all, where fewer come first."""
    best = sum(run.best_routes or 0 for run in runs)
    return 100 * (sum(run.routes for run in runs if run.best_routes) / best - 1) if best else None


def show(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)


def row(label: str, runs: Sequence[Run], best_known: float | None, cost: float | None,
        vehicles: str) -> str:
    """Overrun and memory are the worst of the runs; the other figures are means."""
    hits = [run.hits(run.best_known) for run in runs if run.best_known]
    return ROW.format(
        label, runs[0].solver, show(best_known, ".10g"), show(cost, ".2f"),
        show(mean_gap(runs), ".3f"), f"{sum(hits)}/{len(hits)}" if hits else "-",
        show(fmean(run.wall for run in runs), ".2f"),
        show(combine(max, (run.overrun_ms for run in runs)), "+.0f"),
        show(combine(fmean, (run.steps_per_second for run in runs)), ".0f"),
        show(combine(max, (run.peak_mb for run in runs)), ".0f"), vehicles)


def instance_row(runs: Sequence[Run]) -> str:
    """The vehicles are the mean, and then the best known if fewer come first."""
    best = f"/{runs[0].best_routes}" if runs[0].best_routes else ""
    return row(runs[0].instance, runs, runs[0].best_known, fmean(run.cost for run in runs),
               f"{fmean(run.routes for run in runs):.1f}{best}")


def summary_row(runs: Sequence[Run]) -> str:
    extra = extra_vehicles(runs)
    return row(f"mean of {len(runs)} runs", runs, None, None,
               "-" if extra is None else f"{extra:+.2f}%")


def same_fleet_line(runs: Sequence[Run]) -> str | None:
    """One vehicle more can shorten a plan by much, and so flatter the mean of all runs."""
    runs = [run for run in runs if run.best_routes]
    same = [run for run in runs if run.routes == run.best_routes]
    if not same:
        return None
    return (f"{runs[0].solver} has the best known vehicles in {len(same)} of {len(runs)} runs, "
            f"with a distance gap of {show(mean_gap(same), '.3f')}%")


def speed_line(varied: Sequence[Run], plain: Sequence[Run]) -> str | None:
    """A variant's steps a second, against the same instance and seed without it."""
    speeds = {(run.instance, run.seed): run.steps_per_second for run in plain}
    shares = [run.steps_per_second / speed for run in varied
              if run.steps_per_second and (speed := speeds.get((run.instance, run.seed)))]
    if not shares:
        return None
    return (f"{varied[0].solver} keeps {fmean(shares):.0%} of the steps a second, "
            f"and at least {min(shares):.0%}")
