"""The benchmark's command line."""

import argparse
import json
from pathlib import Path

from .daemon import DEFAULT_BUILD
from .distances import ROUNDINGS
from .variants import VARIANTS

DESCRIPTION = """Solves instances over several seeds, checks each plan, and prints the gaps to the
best known costs. Those come from a .sol file or a table1.csv beside the instance, or from its
COMMENT. For shipments the cost is the distance, and vehicles are compared apart.
Exits with 1 if qvrp gives a wrong plan or none."""


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def fleet(text: str) -> int | str:
    return text if text in ("named", "unlimited") else positive(text)


def parameter(text: str) -> tuple[str, object]:
    name, value = text.split("=", 1)
    try:
        return name, json.loads(value)
    except ValueError:
        return name, value


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=DESCRIPTION)
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="an instance's file, or a folder")
    add("-t", "--time-limit", type=float, metavar="SECONDS")
    add("--max-steps", type=positive, metavar="N")
    add("--stop-at-best", action="store_true", help="qvrp stops at the best known cost")
    add("-s", "--seeds", type=positive, default=1, metavar="N", help="runs of each instance (1)")
    add("--first-seed", type=int, default=1, metavar="SEED", help="(1)")
    add("-j", "--jobs", type=positive, default=1, metavar="N", help="runs at a time (1)")
    add("--variants", nargs="*", choices=VARIANTS, metavar="NAME",
        help="also run qvrp with one field added, where it suits; of these, or else all: "
        + "; ".join(f"{name}, {variant.__doc__}" for name, variant in VARIANTS.items()))
    add("--rounding", choices=ROUNDINGS,
        help="of EUC_2D distances (nearest; none for shipments and min-max files; truncate1 for "
        "the types MTVRPTWR and PCVRPTW)")
    add("--vehicles", type=fleet, metavar="N|named|unlimited",
        help="the fleet; 'named' takes it from the COMMENT or the name (the file's VEHICLES)")
    add("-p", "--parameter", type=parameter, action="append", default=[], metavar="NAME=VALUE",
        help="any other of qvrp's parameters; may be repeated")
    add("--best-scale", type=float, metavar="FACTOR",
        help="multiplies the best known costs, for .sol files in another unit (1; 0.1 for "
        "the types MTVRPTWR and PCVRPTW)")
    add("--max-gap", type=float, metavar="PERCENT", help="fail if qvrp's mean gap is larger")
    add("--max-extra-vehicles", type=float, metavar="PERCENT",
        help="where fewer vehicles come first, fail if qvrp uses more over the best known")
    add("--output", type=argparse.FileType("a"), metavar="FILE",
        help="also append each run to FILE as a line of JSON")

    add = parser.add_argument_group("solvers").add_argument
    add("--build", type=Path, default=DEFAULT_BUILD, metavar="FOLDER",
        help="where qvrpd and qvrp are ($QVRP_BUILD, or build)")
    add("--cli", action="store_true", help="run qvrp solve rather than a daemon")
    add("--hgs", type=Path, metavar="BINARY", help="also run HGS-CVRP")
    add("--filo2", type=Path, metavar="BINARY", help="also run FILO2")
    add("--filo2-iterations", type=positive, metavar="N",
        help="(as many as pilot runs say will fit in the time limit)")
    add("--vroom", type=Path, metavar="BINARY", help="also run VROOM")
    add("--vroom-level", type=int, choices=range(6), default=5, metavar="N",
        help="its exploration level, -x (5)")
    add("--pyvrp", type=Path, metavar="PYTHON", help="also run PyVRP 0.14, in this interpreter")
    add("--peers-only", action="store_true", help="leave qvrp out")

    options = parser.parse_args()
    options.variants = list(VARIANTS) if options.variants == [] else options.variants or []
    if options.peers_only and options.variants:
        parser.error("--variants runs qvrp, which --peers-only leaves out")
    peers = [options.hgs, options.filo2, options.vroom, options.pyvrp]
    for path in [*options.paths, *peers]:
        if path and not path.exists():
            parser.error(f"{path} does not exist")
    if options.peers_only and not any(peers):
        parser.error("--peers-only needs a peer")
    program = options.build / ("qvrp" if options.cli else "qvrpd")
    if not options.peers_only and not program.exists():
        parser.error(f"{program} does not exist: run scripts/build")
    return options
