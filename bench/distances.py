"""The length of a leg between two points, under each convention that benchmark files use."""

import math
from collections.abc import Callable

Point = tuple[float, float]
Metric = Callable[[Point, Point], float]

EARTH_RADIUS_METRES = 6_371_008.8

ROUNDINGS: dict[str, Callable[[float], float]] = {
    "none": lambda length: length,
    "nearest": lambda length: math.floor(length + 0.5),
    "truncate1": lambda length: math.floor(length * 10) / 10,
}


def euclidean(rounding: str) -> Metric:
    return lambda a, b: ROUNDINGS[rounding](math.dist(a, b))


def haversine(a: Point, b: Point) -> float:
    """Metres between two (latitude, longitude) points."""
    lat_a, lon_a, lat_b, lon_b = map(math.radians, (*a, *b))
    chord = (math.sin((lat_b - lat_a) / 2) ** 2
             + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2)
    return 2 * EARTH_RADIUS_METRES * math.asin(min(1.0, math.sqrt(chord)))


def tsplib_geo(a: Point, b: Point) -> float:
    """TSPLIB's GEO: whole kilometres between points written as degrees.minutes, with its own pi."""
    def radians(value: float) -> float:
        minutes, degrees = math.modf(value)
        return 3.141592 * (degrees + minutes * 5 / 3) / 180

    lat_a, lon_a, lat_b, lon_b = map(radians, (*a, *b))
    across = math.cos(lon_a - lon_b)
    cosine = ((1 + across) * math.cos(lat_a - lat_b) - (1 - across) * math.cos(lat_a + lat_b)) / 2
    return math.floor(6378.388 * math.acos(min(1.0, cosine)) + 1)
