"""Writes the journal's results into the page, between its marks, and draws the figures."""

import math
import re
from pathlib import Path
from statistics import mean

from ..plot import Line, plot
from . import trials
from .journal import Journal, Result
from .trials import Published

Z = 1.96


def wilson(results: list[Result]) -> tuple[float, float]:
    """The 95% interval of the success rate, in per cent."""
    runs, hits = len(results), sum(result.hit for result in results)
    spread = Z * math.sqrt(hits * (runs - hits) / runs + Z * Z / 4)
    scale = 100 / (runs + Z * Z)
    middle = hits + Z * Z / 2
    return max(0, (middle - spread) * scale), min(100, (middle + spread) * scale)


def rate(results: list[Result]) -> float:
    return 100 * mean(result.hit for result in results)


def cell(results: list[Result]) -> str:
    if not results:
        return "not run"
    low, high = wilson(results)
    hits = sum(result.hit for result in results)
    return f"{rate(results):.0f} ({low:.0f}–{high:.0f}), {hits}/{len(results)}"


def mean_cell(groups: list[list[Result]]) -> str:
    """The instances are fixed, so only the runs within each add to the error."""
    if not all(groups):
        return "not run"
    variance = sum(rate(group) * (100 - rate(group)) / len(group) for group in groups)
    return f"**{mean(map(rate, groups)):.1f}** ± {Z * math.sqrt(variance) / len(groups):.1f}"


def markdown(rows: list[list[str]]) -> str:
    rows = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)


def table1(published: list[Published], journal: Journal) -> str:
    rows = [["Instance", "Best known", "Our best", "`qacvrp`", "Paper", "`sa`", "Paper"]]
    qa, sa = ([journal.of(trials.table_trial(row.instance, algorithm)) for row in published]
              for algorithm in ("qacvrp", "sa"))
    for row, ours, baseline in zip(published, qa, sa):
        best = min((result.cost for result in ours), default=math.nan)
        rows.append([row.instance, f"{row.best_known:g}", f"{best:g}", cell(ours),
                     f"{row.qacvrp:g}", cell(baseline), f"{row.sa:g}"])
    rows.append(["Mean", "", "", mean_cell(qa), f"{mean(row.qacvrp for row in published):.1f}",
                 mean_cell(sa), f"{mean(row.sa for row in published):.1f}"])
    return markdown(rows)


def coupling(journal: Journal) -> str:
    names = trials.COUPLING_INSTANCES
    coupled = [journal.of(trials.table_trial(name, "qacvrp")) for name in names]
    free = [journal.of(trials.uncoupled_trial(name)) for name in names]
    return markdown([["Instance", "Γ = 3", "J = 0"],
                     *([name, cell(a), cell(b)] for name, a, b in zip(names, coupled, free)),
                     ["Mean", mean_cell(coupled), mean_cell(free)]])


def fig4(journal: Journal) -> list[Line]:
    lines = []
    for replicas in trials.FIG4_REPLICAS:
        runs = {heat: results for heat in trials.FIG4_HEATS
                if (results := journal.of(trials.fig4_trial(replicas, heat)))}
        if runs:
            lines.append(Line(f"P = {replicas}, {min(map(len, runs.values()))} runs",
                              [(heat, rate(results)) for heat, results in runs.items()],
                              [wilson(results) for results in runs.values()]))
    return lines


def fig5(journal: Journal) -> list[Line]:
    trial = trials.table_trial(trials.TUNING_INSTANCE, "qacvrp")
    results = journal.of(trial)

    def mean_best(steps: int) -> float:
        return mean(min(best for at, best, _ in result.trace if at <= steps) for result in results)

    marks = range(50_000, trial.max_steps + 1, 50_000)
    if not results:
        return []
    return [Line(f"mean of {len(results)} runs", [(at / 1e6, mean_best(at)) for at in marks])]


def fig6(journal: Journal) -> list[Line]:
    lines = []
    for heat in trials.FIG6_HEATS:
        for result in journal.of(trials.fig6_trial(heat)):
            accepted, before, points = 0.0, 0, []
            for steps, _, ratio in result.trace:
                accepted += (ratio or 0) * (steps - before)
                before = steps
                points += [(float(steps), 100 * accepted / steps)] if steps else []
            lines.append(Line(f"P·T = {heat}", points))
    return lines


def write_report(published: list[Published], journal: Journal, page: Path) -> None:
    words = page.read_text()
    for mark, table in ("table1", table1(published, journal)), ("coupling", coupling(journal)):
        print(table)
        words = re.sub(rf"(?<=<!-- {mark} -->\n).*?(?=<!-- end -->)", table, words,
                       count=1, flags=re.S)
    page.write_text(words)
    folder = page.with_suffix("")
    folder.mkdir(exist_ok=True)
    for name, title, x_label, y_label, lines in [
        ("fig4", "Success against temperature", "P·T", "runs that reach 681, %", fig4(journal)),
        ("fig5", "Best cost against steps", "million steps", "best cost", fig5(journal)),
        ("fig6", "Acceptance ratio", "steps", "moves accepted so far, %", fig6(journal)),
    ]:
        if lines:
            (folder / f"{name}.svg").write_text(
                plot(f"{title}, {trials.TUNING_INSTANCE}", x_label, y_label, lines, name == "fig6"))
