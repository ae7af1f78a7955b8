"""A stand-in for OSRM behind a proxy, with the errors and limits that OSRM 5.27.1 was seen to have.
Its roads form a grid, on which going east is slower; north of 80° there are none."""
import json
import re
from http import HTTPStatus
from urllib.parse import parse_qs

METRES = 100_000  # in a degree
OPTIONS = {"table": {"sources", "destinations", "annotations"},
           "route": {"overview", "geometries", "continue_straight"}}


def leg(a, b):
    if (a[1] > 80) != (b[1] > 80):
        return None, None
    distance = round(METRES * (abs(a[0] - b[0]) + abs(a[1] - b[1])), 1)
    return distance, round(distance / (5 if b[0] > a[0] else 10), 1)


def waypoint(point):
    """West of 0° is sea."""
    return {"location": point, "name": "", "distance": max(3.0, -METRES * point[0])}


def refusal(code, message):
    return 400, json.dumps({"code": code, "message": message}).encode()


def on_the_wire(status, body):
    return (f"HTTP/1.0 {status} {HTTPStatus(status).phrase}\r\nAccess-Control-Allow-Origin: *\r\n"
            "Content-Type: application/json; charset=UTF-8\r\n"
            f"Content-Length: {len(body)}\r\n\r\n").encode() + body


def while_stopping(request):
    """What OSRM may send instead of its answer as it shuts down: nothing, part of the headers, or
    part of the body; and that part from a proxy which gives no length."""
    status, body = answer(request)
    whole = on_the_wire(status, body)
    return [b"", whole[:whole.index(b"Content-Type")], whole[:-20], (status, body[:-20])]


def answer(request, table_limit=100, route_limit=500):
    if len(request.path) > 8000:
        return 414, b""  # the proxy's; OSRM takes more
    found = re.fullmatch(r"/(table|route)/v1/\w+/([-\d.,;]+)\?(.*)", request.path)
    if not found:
        return refusal("InvalidUrl", "URL string malformed")
    points = [[float(part) for part in pair.split(",")] for pair in found[2].split(";")]
    query = {name: values[0] for name, values in parse_qs(found[3]).items()}
    if set(query) - OPTIONS[found[1]]:
        return refusal("InvalidQuery", "Query string malformed")
    if any(abs(lon) > 180 or abs(lat) > 90 for lon, lat in points):
        return refusal("InvalidOptions", "Coordinates are invalid")
    if len(points) < 2:
        return refusal("InvalidOptions", "Number of coordinates needs to be at least two.")
    if found[1] == "route":
        if len(points) > route_limit:
            return refusal("TooBig", "Number of entries is higher than current maximum")
        assert (query["overview"], query["geometries"]) == ("full", "geojson")
        line = [points[0], *(c for a, b in zip(points, points[1:]) for c in ([b[0], a[1]], b))]
        body = {"routes": [{"geometry": {"type": "LineString", "coordinates": line}}]}
    else:
        sources, targets = ([points[int(i)] for i in query[name].split(";")]
                            for name in ("sources", "destinations"))
        if len(sources) * len(targets) > table_limit ** 2:
            return refusal("TooBig", "Too many table coordinates")
        legs = [[leg(a, b) for b in targets] for a in sources]
        body = {"sources": list(map(waypoint, sources)),
                "destinations": list(map(waypoint, targets))}
        for index, name in enumerate(["distance", "duration"]):
            if name in query.get("annotations", "duration"):
                body[f"{name}s"] = [[cell[index] for cell in row] for row in legs]
    return 200, json.dumps({"code": "Ok", **body}).encode()
