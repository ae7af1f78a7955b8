"""What the benchmark asks of any solver, and what it gets back."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .instance import Instance, Routes

# qvrp's `parameters`, seed included. A peer takes the seed and the time limit from them.
Parameters = dict[str, object]


@dataclass(frozen=True)
class Answer:
    routes: Routes
    wall: float  # seconds from handing over the file to having the plan
    peak_mb: float
    elapsed: float  # the seconds that the time limit covers
    claimed_cost: float | None = None
    steps: int | None = None


# The path is an empty folder for the solver's files.
Solver = Callable[[Instance, Parameters, Path], Answer]


def patience(parameters: Parameters) -> float:
    """The seconds after which a run counts as hung."""
    limit = parameters.get("time_limit")
    return 10 * limit + 600 if isinstance(limit, (int, float)) else 24 * 3600
