"""Writes a random VRPLIB instance to standard output; the same seed gives the same file."""

import argparse
import random

from . import vrplib
from .options import positive

SIDE = 1000
CAPACITY = 100


def generate(stops: int, seed: int) -> str:
    """Stops spread evenly over a square around the depot, about ten to a route."""
    draw = random.Random(seed).randint
    points = [(SIDE // 2, SIDE // 2)] + [(draw(0, SIDE), draw(0, SIDE)) for _ in range(stops)]
    demands = [0] + [draw(1, 19) for _ in range(stops)]
    comment = f"python3 -m bench.generate {stops} --seed {seed}"
    return vrplib.write_instance(f"random-n{stops + 1}", comment, points, demands, CAPACITY)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python3 -m bench.generate", description=__doc__)
    parser.add_argument("stops", type=positive)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    print(generate(options.stops, options.seed), end="")


if __name__ == "__main__":
    main()
