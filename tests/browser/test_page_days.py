"""The page with a whole day: shipments, reloads, pauses, lateness, groups and optional stops."""
from selenium.webdriver import ActionChains
from service import until
from test_page import HTML, await_text, find, painted, text_of


def at(x, y, **fields):
    return {"location": {"x": x, "y": y}, **fields}


def show(visit, problem):
    page, api = visit()
    job = api.solve(problem, max_steps=200)
    page.get(f"http://{api.address}/#/jobs/{job['id']}")
    until(lambda: painted(page))
    find(page, "summary").click()
    find(page, "table")
    return page


def rows(page):
    return page.execute_script("return [...document.querySelectorAll('tr')].slice(1)"
                               ".map(row => [...row.cells].map(cell => cell.innerText))")


def figures(page):
    return dict(page.execute_script("return [...document.querySelectorAll('#figures div')]"
                                    ".map(figure => [...figure.children].map(e => e.innerText))"))


def test_a_day_is_listed_counted_and_drawn(visit):
    # The windows allow one order. The depot is near the centre of the map.
    page = show(visit, {
        "depots": [at(0, 0, id="yard")],
        "vehicles": [{"id": "van", "capacity": 5, "reloads": {},
                      "breaks": [{"id": HTML, "duration": 2, "time_windows": [[12, 12]]}]}],
        "stops": [at(10, 0, id="a", demand=5, time_windows=[[0, 6]], max_lateness=4),
                  at(-10, 0, id="locker", demand=5, group=HTML, time_windows=[[0, 32]]),
                  at(0, 40, id="door", demand=5, group=HTML, time_windows=[[0, 1]]),
                  at(40, -40, id="far", penalty=3), at(-20, 0, id="near", penalty=99,
                                                       time_windows=[[42, 42]])],
        "shipments": [{"id": "s", "amount": 2, "pickup": at(-30, 0),
                       "delivery": at(-40, 0, setup=3)},
                      {"id": "big", "amount": 6, "pickup": at(9, 9), "delivery": at(20, 20)}]})
    assert rows(page) == [
        ["1", "a 4 late", "10", "0"], ["", f"break {HTML}, until 14", "12", ""],
        ["2", "yard reload", "22", "5"], ["3", "locker", "32", "0"], ["4", "near", "42", "0"],
        ["5", "s pickup", "52", "2"], ["6", "s delivery 3 setup", "62", "0"]]
    assert "5 stops · 1 reload · 1 late" in text_of(page, "summary")
    assert figures(page).items() >= {
        "Served": "4 of 6", "Optional": "1 of 2", "Penalties": "3"}.items()
    assert text_of(page, "#left-out b") == "far ,big "
    assert text_of(page, "#left-out .status") == "not worth it,shipment,demand exceeds capacity"
    assert text_of(page, ".key span") == "pickup,delivery,break or rest,reload,late,alternative"
    ActionChains(page).move_to_element_with_offset(find(page, "#map"), 0, 8).perform()
    await_text(page, ".hint div", "yard,yard (reload): route 1, stop 2")
    assert len(page.find_elements("tag name", "img")) == 1


def test_shipments_alone_without_a_depot_on_a_profile(visit):
    def end(lat):
        return {"location": {"lat": lat, "lon": 0}}
    page = show(visit, {
        "profiles": {"bike": {"type": "haversine", "speed_kmh": 11.1195}},
        "vehicles": [{"id": "bike", "start": "open", "profile": "bike", "capacity": 1,
                      "rest": {"after_travel": 2400, "duration": 600}}],
        "shipments": [{"id": 1, "amount": 1, "pickup": end(50), "delivery": end(50.1)}]})
    assert rows(page) == [["1", "1 pickup", "0 min", "1"], ["", "rest, until 50 min", "40 min", ""],
                          ["2", "1 delivery", "1 h 10 min", "0"]]
    assert figures(page).items() >= {"Served": "1 of 1", "Distance": "11.1 km"}.items()
    assert "load 1 of 1" in text_of(page, "summary") and "Penalties" not in figures(page)
