"""HGS-CVRP and FILO2, which solve problems of capacity alone."""

from pathlib import Path

from .. import process, vrplib
from ..instance import BenchError, Instance, Unsupported
from ..solver import Answer, Parameters, patience

PILOT_ITERATIONS = 2000


def plain_copy(instance: Instance, folder: Path) -> Path:
    """Both peers read only Euclidean files, and only with the keywords in one order."""
    if not instance.points or not instance.is_plain:
        raise Unsupported("it is given only plain EUC_2D problems")
    path = folder / "instance.vrp"
    path.write_text(vrplib.write_instance("instance", "none", instance.points, instance.demands,
                                          instance.capacity))
    return path


def read_answer(solution: Path, usage: process.Usage) -> Answer:
    # Both exit with 0 when they fail.
    if not solution.exists():
        raise BenchError(f"it wrote no plan: {usage.output.strip()[-200:]}")
    return Answer(vrplib.read_routes(solution.read_text()), usage.wall, usage.peak_mb, usage.wall)


def solve_by_hgs(binary: Path, instance: Instance, parameters: Parameters, folder: Path) -> Answer:
    """HGS-CVRP. Without a time limit it ends after 20,000 iterations that bring no gain."""
    if instance.rounding not in ("nearest", "none"):
        raise Unsupported(f"it has no rounding '{instance.rounding}'")
    solution = folder / "plan.sol"
    command = [binary, plain_copy(instance, folder), solution, "-log", 0,
               "-seed", parameters["seed"], "-round", int(instance.rounding == "nearest")]
    if "time_limit" in parameters:
        command += ["-t", parameters["time_limit"]]
    if instance.vehicles:
        command += ["-veh", instance.vehicles]
    return read_answer(solution, process.run(command, patience(parameters)))


class Filo2:
    """FILO2, which cools over a number of iterations and has no time limit.

    Unless the number is given, two untimed pilot runs on each instance estimate how many fit in
    the time limit. The report's wall time shows how close that came.
    """

    def __init__(self, binary: Path, iterations: int | None) -> None:
        self.binary = binary
        self.iterations = iterations
        self.fitted: dict[Path, int] = {}

    def __call__(self, instance: Instance, parameters: Parameters, folder: Path) -> Answer:
        if instance.rounding != "nearest" or instance.vehicles:
            raise Unsupported("it always rounds to nearest, and has no fleet limit")
        path, seed = plain_copy(instance, folder), parameters["seed"]
        solution = folder / f"{path.name}_seed-{seed}.vrp.sol"

        def run(iterations: int | None) -> process.Usage:
            solution.unlink(missing_ok=True)
            command = [self.binary, path, "--outpath", folder, "--seed", seed]
            if iterations:
                command += ["--coreopt-iterations", iterations]
            return process.run(command, patience(parameters))

        limit = parameters.get("time_limit")
        if self.iterations or not isinstance(limit, (int, float)):
            return read_answer(solution, run(self.iterations))
        if instance.path not in self.fitted:
            set_up = run(1).wall
            each = max(run(PILOT_ITERATIONS).wall - set_up, 0.01) / PILOT_ITERATIONS
            self.fitted[instance.path] = max(1, round((limit - set_up) / each))
        return read_answer(solution, run(self.fitted[instance.path]))
