"""The benchmark's table: a row for each instance and solver, then a summary for each solver."""

import json
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

ROW = "{:<22} {:<12} {:>11} {:>12} {:>7} {:>7} {:>7} {:>10} {:>9} {:>7}"
HEADER = ROW.format("instance", "solver", "best known", "mean cost", "gap %", "hits", "wall s",
                    "overrun ms", "steps/s", "peak MB")

# Unrounded costs are published to two decimals.
HIT_TOLERANCE = 0.005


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


def read_runs(path: Path) -> list[Run]:
    """From a file that --output wrote."""
    return [Run(**json.loads(line)) for line in path.read_text().splitlines()]


def combine(how: Callable[[list[float]], float], values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return how(known) if known else None


def mean_gap(runs: Sequence[Run]) -> float | None:
    """In percent, over the runs whose instance has a best known cost."""
    return combine(fmean, (100 * (run.cost / run.best_known - 1) for run in runs if run.best_known))


def show(value: float | None, style: str) -> str:
    return "-" if value is None else format(value, style)


def row(label: str, runs: Sequence[Run], best_known: float | None, cost: float | None) -> str:
    """Overrun and memory are the worst of the runs; the other figures are means."""
    hits = [run.cost <= run.best_known + HIT_TOLERANCE for run in runs if run.best_known]
    return ROW.format(
        label, runs[0].solver, show(best_known, ".10g"), show(cost, ".2f"),
        show(mean_gap(runs), ".3f"), f"{sum(hits)}/{len(hits)}" if hits else "-",
        show(fmean(run.wall for run in runs), ".2f"),
        show(combine(max, (run.overrun_ms for run in runs)), "+.0f"),
        show(combine(fmean, (run.steps_per_second for run in runs)), ".0f"),
        show(combine(max, (run.peak_mb for run in runs)), ".0f"))


def instance_row(runs: Sequence[Run]) -> str:
    return row(runs[0].instance, runs, runs[0].best_known, fmean(run.cost for run in runs))


def summary_row(runs: Sequence[Run]) -> str:
    return row(f"mean of {len(runs)} runs", runs, None, None)
