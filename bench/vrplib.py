"""Reads instances and solutions in text files, and writes plain instances."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from . import min_max, shipments
from .distances import Point, euclidean, tsplib_geo
from .instance import BenchError, Instance, Routes, Unsupported, Vehicle

ALLOWED = "VEHICLES_ALLOWED_CLIENTS_SECTION"
RELOAD_DEPOTS = "VEHICLES_RELOAD_DEPOT_SECTION"
GROUPS = "MUTUALLY_EXCLUSIVE_GROUP_SECTION"
RAGGED = (ALLOWED, RELOAD_DEPOTS, GROUPS)

# The sets of these types truncate distances to a decimal, and publish their costs in tenths.
IN_TENTHS = ("MTVRPTWR", "PCVRPTW")

# Any other keyword could be a constraint, which the checker would then pass over.
KEYWORDS = {
    "NAME", "COMMENT", "TYPE", "DIMENSION", "CAPACITY", "VEHICLES", "EDGE_WEIGHT_TYPE",
    "EDGE_WEIGHT_FORMAT", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "NODE_COORD_SECTION",
    "EDGE_WEIGHT_SECTION", "DEMAND_SECTION", "DEPOT_SECTION", "DISPLAY_DATA_SECTION", "EOF",
    "DISTANCE", "VEHICLES_MAX_DURATION", "SERVICE_TIME", "SERVICE_TIME_SECTION",
    "TIME_WINDOW_SECTION", "CAPACITY_SECTION", "VEHICLES_DEPOT_SECTION",
    "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION", *RAGGED,
    "RELEASE_TIME_SECTION", "PRIZE_SECTION", "VEHICLES_MAX_RELOADS",
}

# Which columns a row of an n by n matrix holds.
COLUMNS: dict[str, Callable[[int, int], range]] = {
    "FULL_MATRIX": lambda row, n: range(n),
    "LOWER_ROW": lambda row, n: range(row),
    "LOWER_DIAG_ROW": lambda row, n: range(row + 1),
    "UPPER_ROW": lambda row, n: range(row + 1, n),
    "UPPER_DIAG_ROW": lambda row, n: range(row, n),
}

Fields = dict[str, list[str]]


def split_fields(text: str) -> Fields:
    """The words that follow each keyword, up to the next one. Rows of any length stay whole."""
    fields: Fields = {}
    words: list[str] = []
    ragged = False
    for line in text.splitlines():
        if keyword := re.match(r"\s*([A-Z][A-Z_]*)\s*:?(.*)", line):
            if keyword[1] not in KEYWORDS:
                raise Unsupported(f"the checker does not know {keyword[1]}")
            words = fields.setdefault(keyword[1], [])
            line, ragged = keyword[2], keyword[1] in RAGGED
        words.extend([line] if ragged and line.strip() else line.split())
    return fields


def node_rows(fields: Fields, section: str, width: int, ids: Sequence[int]) -> list[list[str]]:
    """A section's values in the order of `ids`, without the node numbers."""
    words = fields[section]
    rows = {int(words[i]): words[i + 1:i + 1 + width] for i in range(0, len(words), width + 1)}
    if len(words) != len(ids) * (width + 1) or set(rows) != set(ids):
        raise BenchError(f"{section} does not have one row for each of {len(ids)} nodes")
    return [rows[number] for number in ids]


def read_matrix(fields: Fields, size: int) -> list[list[float]]:
    layout = fields["EDGE_WEIGHT_FORMAT"][0]
    if layout not in COLUMNS:
        raise Unsupported(f"the checker does not know {layout}")
    cells = [(row, column) for row in range(size) for column in COLUMNS[layout](row, size)]
    words = fields["EDGE_WEIGHT_SECTION"]
    if len(words) != len(cells):
        raise BenchError(f"EDGE_WEIGHT_SECTION has {len(words)} numbers, not {len(cells)}")
    matrix = [[0.0] * size for _ in range(size)]
    for (row, column), word in zip(cells, words):
        matrix[row][column] = float(word)
        if layout != "FULL_MATRIX":
            matrix[column][row] = float(word)
    return matrix


def read_travel(fields: Fields, ids: list[int],
                rounding: str) -> tuple[Callable[[int, int], float], list[Point] | None]:
    """The distance between two nodes, and their points if those lie on a plane."""
    kind = fields["EDGE_WEIGHT_TYPE"][0]
    if kind == "EXPLICIT":
        matrix = read_matrix(fields, len(ids))
        return lambda a, b: matrix[ids[a] - 1][ids[b] - 1], None
    if kind not in ("EUC_2D", "EXACT_2D", "GEO"):
        raise Unsupported(f"the checker does not know {kind}")
    points = [(float(x), float(y)) for x, y in node_rows(fields, "NODE_COORD_SECTION", 2, ids)]
    metric = tsplib_geo if kind == "GEO" else euclidean(rounding)
    return lambda a, b: metric(points[a], points[b]), None if kind == "GEO" else points


def listed_nodes(fields: Fields, section: str, ids: list[int]) -> dict[int, list[int]]:
    """The nodes that each row of a ragged section names, by the row's number."""
    nodes = {number: node for node, number in enumerate(ids)}
    rows = [[int(word) for word in row.split()] for row in fields.get(section, [])]
    return {row[0]: [nodes[number] for number in row[1:]] for row in rows}


def read_fleet(fields: Fields, ids: list[int], max_duration: float) -> list[Vehicle]:
    defaults = {"CAPACITY_SECTION": fields.get("CAPACITY", ["0"]),
                "VEHICLES_DEPOT_SECTION": [str(ids[0])],
                "VEHICLES_FIXED_COST_SECTION": ["0"], "VEHICLES_UNIT_DISTANCE_COST_SECTION": ["1"]}
    if not {*defaults, ALLOWED, RELOAD_DEPOTS} & fields.keys():
        return []
    numbers = range(1, int(fields["VEHICLES"][0]) + 1)
    nodes = {number: node for node, number in enumerate(ids)}
    columns = [node_rows(fields, key, 1, numbers) if key in fields else [default] * len(numbers)
               for key, default in defaults.items()]
    fleet = [Vehicle(Decimal(capacity), nodes[int(depot)], float(fixed), float(rate), max_duration)
             for (capacity,), (depot,), (fixed,), (rate,) in zip(*columns)]
    rows = {key: listed_nodes(fields, key, ids) for key in (ALLOWED, RELOAD_DEPOTS)}
    for key in rows.keys() & fields.keys():
        if len(fields[key]) != len(fleet) or rows[key].keys() != set(numbers):
            raise BenchError(f"{key} does not have one row for each of {len(fleet)} vehicles")
    return [replace(vehicle, allowed=frozenset(rows[ALLOWED][number]) if rows[ALLOWED] else None,
                    reload_depots=tuple(rows[RELOAD_DEPOTS].get(number, ())),
                    max_reloads=float(fields.get("VEHICLES_MAX_RELOADS", ["inf"])[0]))
            for number, vehicle in zip(numbers, fleet)]


def tsp_fields(fields: Fields) -> Fields:
    """With what a TSP leaves unsaid: one vehicle, and nothing to carry."""
    numbers = range(1, int(fields["DIMENSION"][0]) + 1)
    return {"VEHICLES": ["1"], "CAPACITY": ["Infinity"],
            "DEMAND_SECTION": [word for number in numbers for word in (str(number), "0")], **fields}


def solomon_fields(text: str) -> Fields:
    """As if it were VRPLIB."""
    fleet, *rows = [line.split() for line in text.splitlines() if re.match(r"\s*\d", line)]
    fields = {"DIMENSION": [str(len(rows))], "VEHICLES": fleet[:1], "CAPACITY": fleet[1:],
              "EDGE_WEIGHT_TYPE": ["EUC_2D"]}
    for section, first, end in [("NODE_COORD", 1, 3), ("DEMAND", 3, 4), ("TIME_WINDOW", 4, 6),
                                ("SERVICE_TIME", 6, 7)]:
        fields[f"{section}_SECTION"] = [word for node, row in enumerate(rows, 1)
                                        for word in (str(node), *row[first:end])]
    return fields


def read_instance(path: Path, rounding: str | None = None) -> Instance:
    """Without `rounding`, distances are rounded as is usual for the kind of file."""
    text = path.read_text(encoding="utf-8-sig")
    if shipments.is_li_lim(text):
        return shipments.read_li_lim(path, text, rounding)
    if shipments.is_sartori(text):
        return shipments.read_sartori(path, text)
    if min_max.is_min_max(text):
        return min_max.read_instance(path, text, rounding)
    return read_vrplib(path, text, rounding)


def read_vrplib(path: Path, text: str, rounding: str | None) -> Instance:
    is_solomon = re.search(r"^CUSTOMER\s*$", text, re.MULTILINE) is not None
    fields = solomon_fields(text) if is_solomon else split_fields(text)
    problem_type = " ".join(fields.get("TYPE", []))
    if problem_type == "TSP":
        fields = tsp_fields(fields)
    rounding = rounding or ("truncate1" if problem_type in IN_TENTHS else "nearest")
    if fields["EDGE_WEIGHT_TYPE"] == ["EXACT_2D"]:
        rounding = "none"
    size = int(fields["DIMENSION"][0])
    depots = [int(word) for word in fields.get("DEPOT_SECTION", ["1"]) if word != "-1"]
    ids = depots + [number for number in range(1, size + 1) if number not in depots]

    def column(section: str, width: int) -> list[list[str]]:
        return node_rows(fields, section, width, ids) if section in fields else []

    distance, points = read_travel(fields, ids, rounding)
    limit = float(fields.get("DISTANCE", fields.get("VEHICLES_MAX_DURATION", ["inf"]))[0])
    service = float(fields.get("SERVICE_TIME", ["0"])[0])
    return Instance(
        path=path,
        ids=[number - 1 if is_solomon else number for number in ids],
        demands=[Decimal(row[0]) for row in node_rows(fields, "DEMAND_SECTION", 1, ids)],
        capacity=Decimal(fields.get("CAPACITY", ["0"])[0]),
        vehicles=int(fields["VEHICLES"][0]) if "VEHICLES" in fields else None,
        distance=distance,
        points=points,
        rounding=rounding,
        comment=" ".join(fields.get("COMMENT", [])),
        depots=len(depots),
        max_duration=limit,
        services=[float(time) for time, in column("SERVICE_TIME_SECTION", 1)]
        or [0.0] * len(depots) + [service] * (size - len(depots)),
        windows=[(float(a), float(b)) for a, b in column("TIME_WINDOW_SECTION", 2)],
        fleet=read_fleet(fields, ids, limit),
        releases=[float(time) for time, in column("RELEASE_TIME_SECTION", 1)],
        prizes=[float(prize) for prize, in column("PRIZE_SECTION", 1)],
        groups=list(listed_nodes(fields, GROUPS, ids).values()),
        best_scale=0.1 if problem_type in IN_TENTHS else 1,
        as_request=problem_type in ("TSP", "SDVRPTW"),  # so that older builds can be compared
    )


def read_routes(text: str) -> Routes:
    """The routes of a .sol file, whose customer numbers are our nodes."""
    rows = (re.findall(r"^Route *#?\d+ *:(.*)", text, re.MULTILINE)
            or re.findall(r"^0 (.*) 0\s*$", text, re.MULTILINE))
    return [[int(word) for word in stops.split()] for stops in rows]


def write_instance(name: str, comment: str, points: Sequence[Point],
                   demands: Sequence[Decimal | int], capacity: Decimal | int) -> str:
    """A file in the layout of the X instances, the only one that every solver reads."""
    return "\n".join([
        f"NAME : {name}", f"COMMENT : {comment}", "TYPE : CVRP", f"DIMENSION : {len(points)}",
        "EDGE_WEIGHT_TYPE : EUC_2D", f"CAPACITY : {capacity}",
        "NODE_COORD_SECTION", *(f"{i} {x:.15g} {y:.15g}" for i, (x, y) in enumerate(points, 1)),
        "DEMAND_SECTION", *(f"{i} {demand}" for i, demand in enumerate(demands, 1)),
        "DEPOT_SECTION", "1", "-1", "EOF", "",
    ])
