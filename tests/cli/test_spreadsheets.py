"""CSV in; CSV, GeoJSON and SVG out; TSPLIB's distances."""

import csv
import json
import subprocess
from xml.etree import ElementTree

import pytest
from command import QVRP, ROOT, run

CLEAN = ("id,lat,lon,demand,service,earliest,latest\ndepot,53.5,-2.25,,,,\n"
         "Café,53.484,-2.245,12.5,300,08:00,10:00\nb,53.45,-2.3,1250,,,\n")


def convert(data, code=0):
    data = data.encode() if isinstance(data, str) else data
    result = subprocess.run([QVRP, "convert", "-", "--capacity=2000"], input=data,
                            capture_output=True)
    assert result.returncode == code, result.stderr
    return (json.loads(result.stdout) if code == 0 else None), result.stderr.decode()


def european(text):
    return text.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize("variant", [
    *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")),
    CLEAN.replace("\n", "\r\n"), CLEAN.replace("\n", "\r"), CLEAN.replace(",", "\t"),
    european(CLEAN), "sep=;\n" + european(CLEAN), CLEAN.replace(",", " , "), CLEAN.rstrip(),
    '"Tuesday, north\n\n' + CLEAN.replace("\nb", "\n,,,\n\nb"),
    CLEAN.replace("12.5", '"12.5"').replace("\n", ",,\n"), CLEAN.replace("-2", "−2"),
    CLEAN.replace(CLEAN.split()[0], "Name,Latitude,LNG,Qty (kg),Service time,Window start,Due"),
    CLEAN.replace("service", "Service (min)").replace("300", "5"),
    CLEAN.replace("earliest,latest", "time_window").replace("00,10", "00 - 10"),
])
def test_a_sheet_as_people_save_it_gives_the_clean_result(variant):
    assert convert(variant) == convert(CLEAN)


def test_the_clean_result():
    assert convert(CLEAN)[0]["stops"][0] == {
        "id": "Café", "location": {"lat": 53.484, "lon": -2.245}, "demand": 12.5, "service": 300,
        "time_windows": [["08:00:00", "10:00:00"]]}


@pytest.mark.parametrize("text, code, words", [
    (CLEAN.replace("1250", '"1,250"'), 5, ":4: demand could be a decimal"),
    (european(CLEAN).replace("1250", "1.250"), 5, ":4: demand could be a decimal"),
    (CLEAN.replace("12.5", "12,5"), 5, ":3: this row has 8 cells"),
    (CLEAN.replace("12.5", "n/a"), 5, ":3: demand must be a number"),
    (CLEAN.replace("53.45", ""), 5, ":4: lat must not be empty"),
    (CLEAN.replace("53.45", "139.7"), 5, "swapped"),
    (CLEAN.replace("depot", "yard"), 5, "no row is marked as the depot"),
    (CLEAN.replace("\nb,", "\nCafé,"), 5, ":4: /stops/0 already has"),
    (CLEAN.replace("demand,service", "qty,weight"), 5, '"qty" and "weight"'),
    (CLEAN.replace("service", "service (days)"), 5, "must be s, min or h"),
    (CLEAN.replace("Café", '"Café'), 4, ":3: a quote is never closed"),
    (CLEAN.replace("lat,", "north,"), 4, "lat and lon"),
])
def test_what_is_ambiguous_or_wrong_is_refused_with_its_cause(text, code, words):
    assert words in convert(text, code)[1]


def test_other_columns_become_metadata_with_a_warning():
    request, warnings = convert('type,x,y,Note\ndepot,0,0\nshop,1,1,"say ""hi""\r\ntwice"\n')
    assert request["stops"][0]["metadata"] == {"type": "shop", "Note": 'say "hi"\ntwice'}
    assert '"Note"' in warnings and '"type" has types that are taken as plain stops' in warnings


HOSTILE = ["=1+1", "@x", " -2", 'a,"b"\nc', "</title><script>&\x01\uffff"]
DAY = json.dumps({
    "name": "<b>", "depots": [{"id": "hub", "location": {"lat": -17, "lon": 179.5}}],
    "vehicles": [{"id": "+van", "capacity": 3}], "parameters": {"seed": 1, "max_steps": 200},
    "stops": [{"id": name, "location": {"lat": -17 + i / 10, "lon": -179.5}, "demand": 1,
               "metadata": {"=door": i}} for i, name in enumerate(HOSTILE)]})


def test_the_drivers_sheet_keeps_text_as_text(tmp_path):
    run("solve", "-", "-o", tmp_path / "sheet.CSV", input=DAY)
    assert (tmp_path / "sheet.CSV").read_bytes().startswith(b"\xef\xbb\xbfroute,")
    with open(tmp_path / "sheet.CSV", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["type"] for row in rows] == ["start", *["stop"] * 3, "end", *["unassigned"] * 2]
    assert {row["id"] for row in rows} == {"hub", "'=1+1", "'@x", "' -2", *HOSTILE[3:]}
    assert (rows[0]["vehicle"], rows[0]["load"], rows[5]["metadata"]) == ("'+van", "3", "'=door: 3")


def test_geojson_is_cut_at_the_antimeridian_and_needs_lat_and_lon():
    route, *points = json.loads(run("solve", "-", "-f", "geojson", input=DAY).stdout)["features"]
    assert [line[-1][0] for line in route["geometry"]["coordinates"]] == [180, -180, 179.5]
    assert {point["properties"]["id"] for point in points} == {"hub", *HOSTILE}
    assert "needs lat" in run("solve", ROOT / "examples/random-n41.vrp", "-fgeojson", code=5).stderr


def test_svg_is_well_formed_whatever_the_ids(tmp_path):
    (tmp_path / "day").write_text(DAY)
    run("solve", "day", "-o", "plan.json", cwd=tmp_path)
    svg = ElementTree.fromstring(run("convert", "day", "plan.json", "-fsvg", cwd=tmp_path).stdout)
    assert len(svg.findall(".//{*}circle")) == 6 and not svg.findall(".//{*}script")


@pytest.mark.parametrize("kind, there, length", [
    ("EUC_2D", "3 4.2", 5), ("EXACT_2D", "1.5 2", 2.5), ("CEIL_2D", "3 4.2", 6),
    ("MAN_2D", "3 4.6", 8), ("ATT", "30 40", 16), ("GEO", "0.30 0", 56)])
def test_tsplib_distances(kind, there, length):
    text = (f"DIMENSION: 2\nCAPACITY: 1\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n"
            f"2 {there}\nDEMAND_SECTION\n1 0\n2 1\nDEPOT_SECTION\n1\n")
    assert json.loads(run("solve", "-", input=text).stdout)["cost"] == 2 * length
