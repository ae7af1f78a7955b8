"""Solves what pyvrp_peer.py wrote, and prints the plan. Arguments: the file, seconds and a seed.

The seconds are processor time. Like qvrp's, they cover the neighbour lists and the first plan.
Starting Python and reading the matrix are free.
"""

import json
import sys
import time
from importlib import import_module
from pathlib import Path
from typing import Any

# By name, so that the types can be checked where neither is installed.
numpy = import_module("numpy")
pyvrp = import_module("pyvrp")

CLOSED = 1 << 44  # the longest leg that PyVRP takes


def distances(legs: Any, closed_stops: list[int]) -> Any:
    matrix = legs.copy()
    matrix[closed_stops, :] = matrix[:, closed_stops] = CLOSED
    numpy.fill_diagonal(matrix, 0)
    return matrix


def read_problem(path: Path) -> Any:
    problem = json.loads(path.read_text())
    legs = numpy.array(problem["legs"], dtype=numpy.int64)
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(x, y) for x, y in problem["points"]],
        clients=[pyvrp.Client(**client) for client in problem["clients"]],
        depots=[pyvrp.Depot(**depot) for depot in problem["depots"]],
        groups=[pyvrp.ClientGroup(clients) for clients in problem["groups"]],
        vehicle_types=[pyvrp.VehicleType(**kind) for kind in problem["vehicle_types"]],
        distance_matrices=[distances(legs, closed) for closed in problem["closed_stops"]],
        duration_matrices=[legs] * len(problem["closed_stops"]))


def main() -> None:
    path, seconds, seed = sys.argv[1:]
    data = read_problem(Path(path))
    start = time.process_time()
    result = pyvrp.solve(data, lambda _cost: time.process_time() - start >= float(seconds),
                         seed=int(seed), collect_stats=False)
    elapsed = time.process_time() - start
    if not result.is_feasible():
        sys.exit("it found no feasible plan")
    routes = [(route.vehicle_type(),
               [visit.idx + data.num_depots * visit.is_client() for visit in list(route)[1:-1]])
              for route in result.best.routes()]
    print(json.dumps({"routes": routes, "elapsed": elapsed, "iterations": result.num_iterations}))


if __name__ == "__main__":
    main()
