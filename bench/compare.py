"""Compares qvrp's runs in files that --output wrote with those in the first, pair by pair."""

import argparse
from pathlib import Path
from statistics import fmean, stdev

from .report import mean_gap, read_runs

Gaps = dict[tuple[str, int], float]


def read_gaps(path: Path) -> Gaps:
    """By instance and seed."""
    return {(run.instance, run.seed): gap for run in read_runs(path)
            if run.solver == "qvrp" and (gap := mean_gap([run])) is not None}


def half_interval(values: list[float]) -> float:
    """Of the mean, at 95%. The factor is Student's t to within 1%, from six values up."""
    freedom = len(values) - 1
    return float((1.96 + 2.37 / freedom + 2.82 / freedom ** 2) * stdev(values) / len(values) ** 0.5)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.compare", description=__doc__)
    parser.add_argument("base", type=Path)
    parser.add_argument("others", type=Path, nargs="+")
    options = parser.parse_args()
    base = read_gaps(options.base)
    for path in options.others:
        gaps = {pair: gap for pair, gap in read_gaps(path).items() if pair in base}
        if len(gaps) < 6:
            parser.error(f"{path} has fewer than six runs in common with {options.base}")
        changes = [gap - base[pair] for pair, gap in gaps.items()]
        print(f"{path.stem}: {len(gaps)} pairs, gap {fmean(gaps.values()):.3f}%, "
              f"change {fmean(changes):+.3f} ± {half_interval(changes):.3f}")


if __name__ == "__main__":
    main()
