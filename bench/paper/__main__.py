"""Repeats Table 1 and Figs. 4, 5 and 6 of Crispin and Syrichas (2013), and the hard instances with
no coupling. It can be interrupted at any time: another call adds only the missing runs."""

import sys
from argparse import ArgumentParser, Namespace
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from ..daemon import DEFAULT_BUILD
from ..instance import BenchError
from . import trials
from .journal import Journal, run
from .report import write_report
from .trials import Published, Trial

PARTS = ["table", "coupling", "fig4", "fig6"]


def parse() -> Namespace:
    parser = ArgumentParser("python3 -m bench.paper", description=__doc__)
    parser.add_argument("folder", type=Path, help="the instances, and table1.csv with the columns "
                        "instance, best_known, qa_success_percent, sa_success_percent")
    parser.add_argument("--runs", type=int, default=20, help="of each entry of the tables (20)")
    parser.add_argument("--figure-runs", type=int, default=10, help="of each point of Fig. 4 (10)")
    parser.add_argument("--only", choices=PARTS, action="append",
                        help="may be repeated; Fig. 5 comes from the table's runs")
    parser.add_argument("--jobs", type=int, default=1, help="runs at a time (1)")
    parser.add_argument("--journal", type=Path, default=DEFAULT_BUILD / "paper.jsonl")
    parser.add_argument("--page", type=Path, default=Path("docs/paper.md"),
                        help="whose tables are rewritten; the plots go in a folder beside it")
    parser.add_argument("--report", action="store_true", help="run nothing; write what there is")
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD, help="where qvrpd is")
    return parser.parse_args()


def wanted_runs(published: list[Published], options: Namespace) -> list[tuple[Trial, int]]:
    """Seed by seed, so that an unfinished journal is a smaller study of everything."""
    parts = {
        "table": ([trials.table_trial(row.instance, algorithm)
                   for row in published for algorithm in ("qacvrp", "sa")], options.runs),
        "coupling": ([trial for name in trials.COUPLING_INSTANCES for trial in
                      (trials.table_trial(name, "qacvrp"), trials.uncoupled_trial(name))],
                     options.runs),
        "fig4": ([trials.fig4_trial(replicas, heat) for replicas in trials.FIG4_REPLICAS
                  for heat in trials.FIG4_HEATS], options.figure_runs),
        "fig6": ([trials.fig6_trial(heat) for heat in trials.FIG6_HEATS], 1),
    }
    runs = [(trial, seed) for part in options.only or PARTS for trial in parts[part][0]
            for seed in range(1, parts[part][1] + 1)]
    return sorted(dict.fromkeys(runs), key=lambda entry: entry[1])


def main() -> None:
    options = parse()
    published = trials.read_published(options.folder)
    best_known = {row.instance: row.best_known for row in published}
    journal = Journal(options.journal)
    missing = [(trial, seed) for trial, seed in wanted_runs(published, options)
               if trial.instance in best_known and seed not in journal.results[trial]]

    def run_one(entry: tuple[Trial, int]) -> str:
        trial, seed = entry
        result = run(options.build, options.folder, trial, best_known[trial.instance], seed)
        journal.add(trial, result)
        return f"{trial.instance} {trial.algorithm} seed {seed}: {result.cost:g}"

    pool = ThreadPoolExecutor(options.jobs)
    try:
        for done, line in enumerate(pool.map(run_one, [] if options.report else missing), 1):
            print(f"{done}/{len(missing)} {line}", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    write_report(published, journal, options.page)


if __name__ == "__main__":
    try:
        main()
    except (BenchError, OSError) as error:
        sys.exit(str(error))
