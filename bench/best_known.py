"""What has been published about an instance: its best known cost, and for how many vehicles."""

import csv
import re

from .instance import BenchError, Instance

NUMBER = r"(\d+(?:\.\d+)?)"


def best_known_cost(instance: Instance) -> float | None:
    """From the .sol file or the table1.csv beside the instance, or else from its COMMENT."""
    solution = instance.path.with_suffix(".sol")
    if solution.exists() and (found := re.search(rf"Cost:?\s+{NUMBER}", solution.read_text())):
        return float(found[1])
    table = instance.path.with_name("table1.csv")
    if table.exists():
        for row in csv.DictReader(table.read_text(encoding="utf-8-sig").splitlines()):
            if row["instance"] == instance.name:
                return float(row["best_known"])
    found = (re.search(rf"(?:optimal|best) value:\s*{NUMBER}", instance.comment, re.IGNORECASE)
             or re.fullmatch(NUMBER, instance.comment))
    return float(found[1]) if found else None


def named_fleet(instance: Instance) -> int:
    """The number of trucks in the COMMENT, or else the 7 of a name such as B-n51-k7."""
    found = (re.search(r"no of trucks:\s*(\d+)", instance.comment, re.IGNORECASE)
             or re.search(r"-k(\d+)$", instance.name))
    if not found:
        raise BenchError("neither its name nor its COMMENT gives a number of vehicles")
    return int(found[1])
