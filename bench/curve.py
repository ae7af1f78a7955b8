"""Plots each solver's mean gap against time, as SVG, from files that --output wrote."""

import argparse
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from .plot import Line, plot
from .report import Run, mean_gap, read_runs

NAMES = {"qvrp": "qvrp", "hgs": "HGS-CVRP", "filo2": "FILO2", "vroom": "VROOM", "pyvrp": "PyVRP"}


def line_of(solver: str, runs: list[Run]) -> Line:
    """A point for each time limit, at the wall time that its runs really took."""
    groups: dict[float, list[Run]] = defaultdict(list)
    for run in runs:
        if run.solver == solver and run.time_limit and run.best_known:
            groups[run.time_limit].append(run)
    return Line(NAMES[solver], [(fmean(run.wall for run in group), mean_gap(group) or 0)
                                for _, group in sorted(groups.items())])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.curve", description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", metavar="FILE")
    runs = [run for path in parser.parse_args().files for run in read_runs(path)]
    lines = [line for solver in NAMES if (line := line_of(solver, runs)).points]
    if not lines:
        parser.error("no run has both a time limit and a best known cost")
    print(plot("Gap against time, on one thread", "seconds", "mean gap to the best known cost, %",
               lines, log_x=True), end="")


if __name__ == "__main__":
    main()
