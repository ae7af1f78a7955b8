"""Reads the shipment sets of Li and Lim, and of Sartori and Buriol."""

import re
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from .distances import euclidean
from .instance import BenchError, Instance, Objective, Unsupported


def read_nodes(path: Path, rows: list[list[str]], capacity: str, rounding: str) -> Instance:
    """Each row is: node, x, y, demand, earliest, latest, service, pickup, delivery."""
    if [int(row[0]) for row in rows] != list(range(len(rows))):
        raise BenchError("the nodes are not numbered in order from 0")
    deliveries = {node: int(row[8]) for node, row in enumerate(rows) if int(row[8])}
    if sorted([*deliveries, *deliveries.values()]) != list(range(1, len(rows))):
        raise BenchError("the nodes do not form pairs")
    ids: list[str | int] = list(range(len(rows)))
    for pickup, delivery in deliveries.items():
        ids[pickup] = ids[delivery] = f"{pickup}-{delivery}"
    points = [(float(row[1]), float(row[2])) for row in rows]
    metric = euclidean(rounding)
    return Instance(
        path=path, ids=ids, demands=[Decimal(row[3]) for row in rows], capacity=Decimal(capacity),
        vehicles=None, distance=lambda a, b: metric(points[a], points[b]), points=points,
        rounding=rounding, services=[float(row[6]) for row in rows],
        windows=[(float(row[4]), float(row[5])) for row in rows], deliveries=deliveries,
        objective=Objective.FEWEST_VEHICLES)


def split_rows(text: str) -> list[list[str]]:
    return [line.split() for line in text.splitlines() if line.strip()]


def is_li_lim(text: str) -> bool:
    return re.match(r"\s*\d+[ \t]+[\d.]+[ \t]+[\d.]+\s*\n", text) is not None


def read_li_lim(path: Path, text: str, rounding: str | None) -> Instance:
    (vehicles, capacity, speed), *rows = split_rows(text)
    if float(speed) not in (0, 1):
        raise Unsupported("the checker knows only a speed of 1")
    return replace(read_nodes(path, rows, capacity, rounding or "none"), vehicles=int(vehicles))


def is_sartori(text: str) -> bool:
    return re.search(r"^NODES\s*$", text, re.MULTILINE) is not None


def read_sartori(path: Path, text: str) -> Instance:
    head, nodes, edges, *_ = re.split(r"^(?:NODES|EDGES|EOF)\s*$", text, flags=re.MULTILINE)
    fields = dict(re.findall(r"^([A-Z-]+) *: *(\S+)", head, re.MULTILINE))
    instance = read_nodes(path, split_rows(nodes), fields["CAPACITY"], "none")
    matrix = [[float(word) for word in row] for row in split_rows(edges)]
    if {len(matrix), *map(len, matrix)} != {len(instance.ids)}:
        raise BenchError("EDGES does not have a row and a column for each node")
    return replace(instance, points=None, distance=lambda a, b: matrix[a][b],
                   max_duration=float(fields["ROUTE-TIME"]))
