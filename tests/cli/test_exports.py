"""A whole day as CSV, GeoJSON and SVG. The plan is given, so that every time is known."""

import csv
import json
from xml.etree import ElementTree

import pytest
from command import run

TEXT = "=<b>&\"'"
SVG = "{http://www.w3.org/2000/svg}"
RELEASED = ("route,vehicle,position,type,id,lat,lon,arrival,waiting,departure,demand,pickup,load,"
            "metadata,note")


def at(lon, **fields):
    return {"location": {"lat": 50 + lon % 2, "lon": lon}, **fields}


def legs_of_ten(places):
    return {"type": "matrix", "distances": [[10] * places] * places}


DAY = {
    "travel": legs_of_ten(13),
    "depots": [at(0, id="yard")],
    "vehicles": [{"id": "van", "capacity": 5, "reloads": {"service": 4},
                  "breaks": [{"id": TEXT, "duration": 3, "time_windows": [[15, 15]]}]}],
    "stops": [at(1, id="a", demand=4, setup=2, time_windows=[[0, 6]], max_lateness=9),
              at(2, id="door", group=TEXT), at(3, id="locker", demand=4, group=TEXT),
              at(4, id="far", penalty=7),
              at(5, id="g1", group="g", penalty=1), at(6, id="g2", group="g", penalty=2),
              at(7, id="h1", group="h", penalty=9), at(8, id="h2", group="h")],
    "shipments": [{"id": "s", "amount": 1, "metadata": {"ref": 5},
                   "pickup": at(9, metadata="gate"), "delivery": at(10)},
                  {"id": "big", "amount": 6, "pickup": at(11), "delivery": at(12)}],
}
PLAN = [{"id": "a"}, {"id": "s", "type": "pickup"}, {"id": "yard", "type": "reload"},
        {"id": "locker"}, {"id": "s", "type": "delivery"}]
NO_DEPOT = {"travel": legs_of_ten(2), "stops": [at(1, id="a"), at(2, id="b")], "vehicles": [
    {"id": "van", "start": "open", "rest": {"after_travel": 6, "duration": 2}}]}


@pytest.fixture
def export(tmp_path):
    def export(request, visits, form):
        (tmp_path / "day.json").write_text(json.dumps(request))
        (tmp_path / "plan.json").write_text(
            json.dumps({"routes": [{"vehicle": "van", "stops": visits}]}))
        return run("convert", tmp_path / "day.json", tmp_path / "plan.json", "-f", form).stdout
    return export


def cells(sheet, *columns):
    return [tuple(row[column] for column in columns)
            for row in csv.DictReader(sheet.lstrip("\ufeff").splitlines())]


def titles(picture, shape):
    return [mark[0].text for mark in ElementTree.fromstring(picture).iter(SVG + shape)
            if mark[0].text]


def test_the_sheet_has_a_row_for_each_visit_and_pause(export):
    sheet = export(DAY, PLAN, "csv")
    assert sheet.splitlines()[0] == (
        f"\ufeff{RELEASED},setup,lateness,penalty,group,shipment_metadata")
    assert cells(sheet, "position", "type", "id", "lon", "arrival", "departure", "load", "setup",
                 "lateness", "metadata", "shipment_metadata")[:8] == [
        ("0", "start", "yard", "0", "", "0", "4", "", "", "", ""),
        ("1", "stop", "a", "1", "10", "12", "0", "2", "4", "", ""),
        ("", "break", "'" + TEXT, "", "15", "18", "", "", "", "", ""),
        ("2", "pickup", "s", "9", "25", "25", "1", "0", "0", "gate", "ref: 5"),
        ("3", "reload", "yard", "0", "35", "39", "5", "", "", "", ""),
        ("4", "stop", "locker", "3", "49", "49", "1", "0", "0", "", ""),
        ("5", "delivery", "s", "10", "59", "59", "0", "0", "0", "", "ref: 5"),
        ("6", "end", "yard", "0", "69", "", "", "", "", "", "")]


def test_the_sheet_charges_a_group_once_and_tells_an_alternative_from_a_stop_left_out(export):
    sheet = export(DAY, PLAN, "csv")
    assert cells(sheet, "type", "id", "penalty", "group")[8:] == [
        ("unassigned", "far", "7", ""), ("unassigned", "g1", "", "g"),
        ("unassigned", "g2", "2", "g"), ("unassigned", "h1", "", "h"),
        ("unassigned", "h2", "", "h"), ("unassigned", "big", "", ""),
        ("alternative", "door", "", "'" + TEXT)]
    assert cells(sheet, "note")[-1] == ('Its group is served at "locker".',)
    assert json.loads(export(DAY, PLAN, "json"))["penalties"] == 7 + 2


def test_geojson_has_a_point_for_each_place_and_reload(export):
    route, *points = json.loads(export(DAY, PLAN, "geojson"))["features"]
    assert [lon for lon, _ in route["geometry"]["coordinates"]] == [0, 1, 9, 0, 3, 10, 0]
    assert route["properties"]["breaks"] == [{"id": TEXT, "after": 1, "start": 15, "end": 18}]
    found = [point["properties"] for point in points]
    assert [(one["kind"], one["id"], one.get("type"), one.get("penalty")) for one in found] == [
        ("stop", "a", None, None), ("stop", "s", "pickup", None), ("reload", "yard", None, None),
        ("stop", "locker", None, None), ("stop", "s", "delivery", None),
        ("depot", "yard", None, None), ("unassigned", "far", None, 7),
        ("unassigned", "g1", None, None), ("unassigned", "g2", None, 2),
        ("unassigned", "h1", None, None), ("unassigned", "h2", None, None),
        ("unassigned", "big", "pickup", None), ("unassigned", "big", "delivery", None),
        ("alternative", "door", None, None)]
    assert (found[0]["setup"], found[0]["lateness"]) == (2, 4)
    assert (found[1]["metadata"], found[4]["shipment_metadata"]) == ("gate", {"ref": 5})
    assert (found[-1]["group"], found[-1]["served"]) == (TEXT, "locker")


def test_the_picture_marks_each_thing_and_has_a_key(export):
    picture = export(DAY, PLAN, "svg")
    assert [title.split(":")[0] for title in titles(picture, "polygon")] == [
        f"break {TEXT}", "s, pickup", "s, delivery", "big, pickup", "big, delivery"]
    assert {"a: late by 4", "yard: reload at 35", 'door: Its group is served at "locker".'} <= set(
        titles(picture, "circle"))
    assert [text.text for text in ElementTree.fromstring(picture).iter(SVG + "text")] == [
        "Plan: cost 69, routes 1, left out 6, penalties 9",
        "pickup", "delivery", "break or rest", "reload", "late", "alternative"]


def test_a_route_without_depots_begins_at_its_first_stop(export):
    visits = [{"id": "a"}, {"id": "b"}]
    assert cells(export(NO_DEPOT, visits, "csv"), "position", "type", "id", "arrival") == [
        ("1", "stop", "a", "0"), ("", "rest", "", "6"), ("2", "stop", "b", "12")]
    route = json.loads(export(NO_DEPOT, visits, "geojson"))["features"][0]
    assert route["geometry"]["coordinates"] == [[1, 51], [2, 50]]
    assert route["properties"]["breaks"] == [{"id": None, "after": 1, "start": 6, "end": 8}]
    picture = export(NO_DEPOT, visits, "svg")
    assert "points='24.0,56.0 590.4,956.0 '" in picture
    assert titles(picture, "polygon") == ["rest: 6 to 8"]


def test_a_route_of_one_point_is_still_a_line_and_may_have_a_break(export):
    request = {**NO_DEPOT, "vehicles": [
        {"id": "van", "start": "open", "breaks": [{"id": "tea", "duration": 1}]}]}
    route = json.loads(export(request, [{"id": "a"}], "geojson"))["features"][0]
    assert route["geometry"] == {"type": "LineString", "coordinates": [[1, 51], [1, 51]]}
    assert titles(export(request, [{"id": "a"}], "svg"), "polygon")[0].startswith("break tea")


def test_a_plain_request_gets_no_more_than_the_released_output(export):
    request = {"travel": legs_of_ten(2), "depots": [at(0, id="yard")],
               "vehicles": [{"id": "van", "capacity": 5}], "stops": [at(1, id="a", demand=4)]}
    assert export(request, [{"id": "a"}], "csv").splitlines() == [
        "\ufeff" + RELEASED, '1,"van",0,start,"yard",50,0,,,0,,,4,"",""',
        '1,"van",1,stop,"a",51,1,10,0,10,4,0,0,"",""', '1,"van",2,end,"yard",50,0,20,,,,,,"",""']
    features = json.loads(export(request, [{"id": "a"}], "geojson"))["features"]
    assert [" ".join(feature["properties"]) for feature in features] == [
        "kind route vehicle cost distance duration load", "kind id route position arrival",
        "kind id"]
    assert export(request, [{"id": "a"}], "svg").count("<text") == 1
