"""Runs every instance with every solver and seed, and prints a table of the checked plans."""

import json
import re
import sys
from argparse import Namespace
from collections import defaultdict, deque
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from . import qvrp, report, request, vrplib
from .best_known import best_known, named_fleet
from .checker import check
from .instance import BenchError, Instance, Objective, Unsupported
from .options import parse
from .peers import plain, pyvrp_peer, vroom
from .report import Run
from .solver import Parameters, Solver
from .variants import vary

# A row of the table under way: the instance's name, the solver's, and a run for each seed.
Row = tuple[str, str, list[Future[Run]]]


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
        solvers["hgs"] = partial(plain.solve_by_hgs, options.hgs.absolute())
    if options.filo2:
        solvers["filo2"] = plain.Filo2(options.filo2.absolute(), options.filo2_iterations)
    if options.vroom:
        solvers["vroom"] = partial(vroom.solve, options.vroom.absolute(), options.vroom_level)
    if options.pyvrp:
        solvers["pyvrp"] = partial(pyvrp_peer.solve, options.pyvrp.absolute())
    return solvers


def measure(instance: Instance, name: str, solve: Solver, seed: int, options: Namespace) -> Run:
    best = best_known(instance, options.best_scale)
    if options.stop_at_best and instance.objective is Objective.FEWEST_VEHICLES:
        raise Unsupported("--stop-at-best needs a single best known cost")
    given = {"seed": seed, "time_limit": options.time_limit, "max_steps": options.max_steps,
             "target_cost": best.cost if options.stop_at_best else None, **dict(options.parameter)}
    parameters: Parameters = {key: value for key, value in given.items() if value is not None}
    with TemporaryDirectory(prefix="qvrp-bench-") as folder:
        answer = solve(instance, parameters, Path(folder))
    return Run(
        instance=instance.name,
        solver=name,
        seed=seed,
        time_limit=options.time_limit,
        cost=check(instance, answer.routes, answer.claimed_cost),
        best_known=best.cost,
        routes=sum(map(bool, answer.routes)),
        wall=answer.wall,
        overrun_ms=1000 * (answer.elapsed - options.time_limit) if options.time_limit else None,
        steps_per_second=answer.steps / answer.elapsed if answer.steps and answer.elapsed else None,
        peak_mb=answer.peak_mb or None,
        best_routes=best.vehicles,
        tolerance=best.tolerance,
    )


class Benchmark:
    """Runs go to a pool of threads, each of which waits for a solver's process."""

    def __init__(self, options: Namespace, pool: ThreadPoolExecutor) -> None:
        self.options = options
        self.pool = pool
        self.solvers = chosen_solvers(options)
        self.seeds = range(options.first_seed, options.first_seed + options.seeds)
        self.runs: dict[str, list[Run]] = defaultdict(list)
        self.failed = False

    def complain(self, subject: str, error: BenchError, ours: bool = True) -> None:
        """A peer's failure is shown, but does not fail the benchmark."""
        skipped = isinstance(error, Unsupported)
        print(f"{subject}: {'skipped' if skipped else 'FAILED'}: {error}", flush=True)
        self.failed |= ours and not skipped

    def start_seeds(self, instance: Instance, name: str, solve: Solver) -> Row:
        return instance.name, name, [
            self.pool.submit(measure, instance, name, solve, seed, self.options)
            for seed in self.seeds]

    def start_file(self, path: Path) -> Iterator[Row]:
        try:
            instance = load(path, self.options)
            for name, solve in self.solvers.items():
                yield self.start_seeds(instance, name, solve)
        except BenchError as error:
            self.complain(path.name, error)
            return
        for name in self.options.variants:
            try:
                yield self.start_seeds(vary(instance, name), f"qvrp+{name}", self.solvers["qvrp"])
            except BenchError as error:
                self.complain(f"{path.name}, {name}", error)

    def finish(self, row: Row) -> None:
        instance, name, futures = row
        runs = []
        for seed, future in zip(self.seeds, futures):
            try:
                runs.append(future.result())
            except BenchError as error:
                self.complain(f"{instance}, {name}, seed {seed}", error, name.startswith("qvrp"))
                continue
            if self.options.output:
                print(json.dumps(asdict(runs[-1])), file=self.options.output, flush=True)
        if runs:
            print(report.instance_row(runs), flush=True)
        self.runs[name] += runs

    def run(self, paths: list[Path]) -> None:
        """Rows come in order. Only enough are started to keep every thread busy."""
        started: deque[Row] = deque()
        for path in paths:
            for row in self.start_file(path):
                started.append(row)
                if len(started) > 2 * (self.options.jobs - 1):
                    self.finish(started.popleft())
        for row in started:
            self.finish(row)

    def summarise(self) -> None:
        solvers = list(filter(None, self.runs.values()))
        lines = [*map(report.summary_row, solvers), *map(report.same_fleet_line, solvers),
                 *(report.speed_line(self.runs[f"qvrp+{name}"], self.runs["qvrp"])
                   for name in self.options.variants)]
        for line in filter(None, lines):
            print(line, flush=True)

    def verdict(self) -> str | None:
        """What is wrong, if anything."""
        if self.failed:
            return "some runs failed"
        if not any(self.runs.values()):
            return "nothing was run"
        limit, gap = self.options.max_gap, report.mean_gap(self.runs.get("qvrp", []))
        if limit is not None and (gap is None or gap > limit):
            return f"the mean gap is not within {limit:g}%"
        limit = self.options.max_extra_vehicles
        extra = report.extra_vehicles(self.runs.get("qvrp", []))
        if limit is not None and (extra is None or extra > limit):
            return f"the vehicles are not within {limit:g}% of the best known"
        return None


def main() -> str | None:
    options = parse()
    pool = ThreadPoolExecutor(options.jobs)
    benchmark = Benchmark(options, pool)
    print(report.HEADER, flush=True)
    try:
        benchmark.run(instance_files(options.paths))
    finally:
        pool.shutdown(cancel_futures=True)  # an interrupt starts no further run
    benchmark.summarise()
    return benchmark.verdict()


if __name__ == "__main__":
    sys.exit(main())
