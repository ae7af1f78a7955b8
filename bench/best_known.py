"""What has been published about an instance: its best known cost, and for how many vehicles."""

import csv
import re
from dataclasses import dataclass
from decimal import Decimal

from .instance import BenchError, Instance, Objective

NUMBER = r"(\d+(?:\.\d+)?)"

# Unrounded costs are published to two decimals.
HIT_TOLERANCE = 0.005


@dataclass(frozen=True)
class BestKnown:
    cost: float | None
    vehicles: int | None = None  # only where fewer come first
    tolerance: float = HIT_TOLERANCE  # what printing may have taken off the cost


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


def best_known(instance: Instance, scale: float | None = None) -> BestKnown:
    """The shipment sets name their files NAME.VEHICLES_DISTANCE.sol. The min-max set has the cost
    on line 2, to six digits."""
    if instance.objective is Objective.FEWEST_VEHICLES:
        pattern = re.compile(rf"{re.escape(instance.name)}\.(\d+)_{NUMBER}\.sol")
        names = (pattern.fullmatch(path.name) for path in instance.path.parent.iterdir())
        if plans := [(int(name[1]), float(name[2])) for name in names if name]:
            vehicles, distance = min(plans)
            return BestKnown(distance, vehicles)
    solution = instance.path.with_suffix(".sol")
    if (instance.objective is Objective.LONGEST_ROUTE and solution.exists()
            and (found := re.search(rf"fitness is\s+{NUMBER}", solution.read_text()))):
        return BestKnown(float(found[1]), tolerance=5 * 10.0 ** (Decimal(found[1]).adjusted() - 6))
    cost = best_known_cost(instance)
    return BestKnown(cost and cost * (scale or instance.best_scale))


def named_fleet(instance: Instance) -> int:
    """The number of trucks in the COMMENT, or else the 7 of a name such as B-n51-k7."""
    found = (re.search(r"no of trucks:\s*(\d+)", instance.comment, re.IGNORECASE)
             or re.search(r"-k(\d+)$", instance.name))
    if not found:
        raise BenchError("neither its name nor its COMMENT gives a number of vehicles")
    return int(found[1])
