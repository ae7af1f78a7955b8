"""Reads the min-max multiple TSP files of He and Hao."""

import re
from decimal import Decimal
from pathlib import Path

from .distances import euclidean
from .instance import BenchError, Instance, Objective


def is_min_max(text: str) -> bool:
    return re.match(r"\s*\S+[ \t]+EUC_2D[ \t]+\d+[ \t]+\d+\s", text) is not None


def read_instance(path: Path, text: str, rounding: str | None) -> Instance:
    (_, _, size, vehicles), *rows = [line.split() for line in text.splitlines()
                                     if line.strip() not in ("", "EOF")]
    if len(rows) != int(size):
        raise BenchError(f"it has {len(rows)} nodes, not {size}")
    points = [(float(x), float(y)) for _, x, y in rows]
    metric = euclidean(rounding or "none")
    return Instance(
        path=path, ids=[int(row[0]) for row in rows], demands=[Decimal(0)] * len(rows),
        capacity=Decimal("Infinity"), vehicles=int(vehicles),
        distance=lambda a, b: metric(points[a], points[b]), points=points,
        rounding=rounding or "none", objective=Objective.LONGEST_ROUTE)
