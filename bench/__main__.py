"""Runs every instance with every solver and seed, one at a time so that none slows another."""

import json
import re
import sys
from argparse import Namespace
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from . import peers, qvrp, report, request, vrplib
from .best_known import best_known_cost, named_fleet
from .checker import check
from .instance import BenchError, Instance, Unsupported
from .options import parse
from .report import Run
from .solver import Parameters, Solver


def instance_files(paths: list[Path]) -> list[Path]:
    def by_size(path: Path) -> str:  # X-n936 before X-n1001
        return re.sub(r"\d+", lambda digits: digits[0].zfill(9), path.name)

    files = []
    for path in paths:
        inside = [*path.glob("*.vrp"), *path.glob("*.txt"), *path.glob("*.json")]
        files += sorted(inside, key=by_size) if path.is_dir() else [path]
    return files


def load(path: Path, options: Namespace) -> Instance:
    try:
        if path.suffix.lower() == ".json":
            instance = request.read_instance(path)
        else:
            instance = vrplib.read_instance(path, options.rounding)
    except KeyError as error:
        raise BenchError(f"{error} is missing") from error
    except (ValueError, ArithmeticError, IndexError, TypeError, OSError) as error:
        raise BenchError(f"unreadable: {error}") from error
    if options.vehicles == "named":
        return replace(instance, vehicles=named_fleet(instance))
    if options.vehicles == "unlimited":
        return replace(instance, vehicles=None)
    return replace(instance, vehicles=options.vehicles or instance.vehicles)


def chosen_solvers(options: Namespace) -> dict[str, Solver]:
    solvers: dict[str, Solver] = {}
    if not options.peers_only:
        solve = qvrp.solve_by_cli if options.cli else qvrp.solve_by_daemon
        solvers["qvrp"] = partial(solve, options.build)
    if options.hgs:
        solvers["hgs"] = partial(peers.solve_by_hgs, options.hgs.absolute())
    if options.filo2:
        solvers["filo2"] = peers.Filo2(options.filo2.absolute(), options.filo2_iterations)
    if options.vroom:
        solvers["vroom"] = partial(peers.solve_by_vroom, options.vroom.absolute())
    return solvers


def measure(instance: Instance, name: str, solve: Solver, seed: int, options: Namespace) -> Run:
    best_known = best_known_cost(instance)
    best_known = best_known and best_known * options.best_scale
    given = {"seed": seed, "time_limit": options.time_limit, "max_steps": options.max_steps,
             "target_cost": best_known if options.stop_at_best else None, **dict(options.parameter)}
    parameters: Parameters = {key: value for key, value in given.items() if value is not None}
    with TemporaryDirectory(prefix="qvrp-bench-") as folder:
        answer = solve(instance, parameters, Path(folder))
    return Run(
        instance=instance.name,
        solver=name,
        seed=seed,
        time_limit=options.time_limit,
        cost=check(instance, answer.routes, answer.claimed_cost),
        best_known=best_known,
        routes=len(answer.routes),
        wall=answer.wall,
        overrun_ms=1000 * (answer.elapsed - options.time_limit) if options.time_limit else None,
        steps_per_second=answer.steps / answer.elapsed if answer.steps and answer.elapsed else None,
        peak_mb=answer.peak_mb or None,
    )


class Benchmark:
    def __init__(self, options: Namespace) -> None:
        self.options = options
        self.solvers = chosen_solvers(options)
        self.runs: dict[str, list[Run]] = {name: [] for name in self.solvers}
        self.failed = False

    def complain(self, subject: str, error: BenchError, ours: bool = True) -> None:
        """A peer's failure is shown, but does not fail the benchmark."""
        skipped = isinstance(error, Unsupported)
        print(f"{subject}: {'skipped' if skipped else 'FAILED'}: {error}", flush=True)
        self.failed |= ours and not skipped

    def run_seeds(self, instance: Instance, name: str) -> None:
        runs = []
        for seed in range(self.options.first_seed, self.options.first_seed + self.options.seeds):
            try:
                runs.append(measure(instance, name, self.solvers[name], seed, self.options))
            except BenchError as error:
                self.complain(f"{instance.name}, {name}, seed {seed}", error, name == "qvrp")
                continue
            if self.options.output:
                print(json.dumps(asdict(runs[-1])), file=self.options.output, flush=True)
        if runs:
            print(report.instance_row(runs), flush=True)
        self.runs[name] += runs

    def run_file(self, path: Path) -> None:
        try:
            instance = load(path, self.options)
        except BenchError as error:
            self.complain(path.name, error)
            return
        for name in self.solvers:
            self.run_seeds(instance, name)

    def verdict(self) -> str | None:
        """What is wrong, if anything."""
        if self.failed:
            return "some runs failed"
        if not any(self.runs.values()):
            return "nothing was run"
        limit, gap = self.options.max_gap, report.mean_gap(self.runs.get("qvrp", []))
        if limit is not None and (gap is None or gap > limit):
            return f"the mean gap is not within {limit:g}%"
        return None


def main() -> str | None:
    benchmark = Benchmark(parse())
    print(report.HEADER, flush=True)
    for path in instance_files(benchmark.options.paths):
        benchmark.run_file(path)
    for runs in filter(None, benchmark.runs.values()):
        print(report.summary_row(runs), flush=True)
    return benchmark.verdict()


if __name__ == "__main__":
    sys.exit(main())
