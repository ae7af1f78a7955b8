import json

from problems import endless, scattered
from receiver import Receiver
from selenium.webdriver import Keys
from service import until

HTML = "<img src=x onerror=alert(1)>"


def find(page, selector):
    return until(lambda: [e for e in page.find_elements("css selector", selector)
                          if e.is_displayed()])[0]


def text_of(page, selector):
    return page.execute_script("return [...document.querySelectorAll(arguments[0])]"
                               ".map(e => e.innerText).join()", selector)


def await_text(page, selector, words):
    until(lambda: words in text_of(page, selector))


def send(page, path, text):
    path.write_text(text)
    until(lambda: page.execute_script("return document.getElementById('file').onchange !== null"))
    page.find_element("id", "file").send_keys(str(path))
    await_text(page, "#chosen", path.name)
    find(page, "#solve").send_keys(Keys.ENTER)


def painted(page):
    return page.execute_script("""const c = document.querySelector('#map canvas');
        return c && c.getContext('2d').getImageData(0, 0, c.width, c.height).data.some(v => v)""")


def test_a_job_by_keyboard_from_upload_to_delete_with_html_in_its_ids(visit, tmp_path):
    page, api = visit()
    assert "script-src 'self';" in api.get("/").headers["Content-Security-Policy"]
    problem = {**endless(), "name": HTML}
    problem["vehicles"][0]["id"] = HTML
    for i, stop in enumerate(problem["stops"]):
        stop["id"] = f"{HTML}{i}"
    problem["stops"][0]["demand"] = 10**6
    send(page, tmp_path / "day.json", json.dumps(problem))
    await_text(page, "#left-out", f"{HTML}0 demand exceeds capacity")
    await_text(page, "#status", "running")
    find(page, "#cancel").send_keys(Keys.ENTER)
    await_text(page, "#status", "cancelled")
    page.refresh()
    find(page, "summary").send_keys(Keys.ENTER)
    await_text(page, "td", HTML)
    until(lambda: painted(page))
    assert page.find_elements("css selector", "#cost-chart path.best")
    assert text_of(page, "#name") == HTML and len(page.find_elements("tag name", "img")) == 1
    find(page, "#download").send_keys(Keys.ENTER)
    until(lambda: any(HTML in path.read_text() for path in tmp_path.glob("plan-*.csv")))
    find(page, "#delete").send_keys(Keys.ENTER)
    page.switch_to.alert.accept()
    await_text(page, "#jobs", "None yet")


def test_a_key_is_asked_for_and_faults_show_at_their_place(visit, tmp_path):
    (tmp_path / "keys").write_text("ann right")
    page, _ = visit("--api-keys-file=keys")
    find(page, "#key").send_keys("wrong", Keys.ENTER)
    await_text(page, "#key-fault", "not accepted")
    find(page, "#key").send_keys("right", Keys.ENTER)
    await_text(page, "#jobs", "None yet")
    send(page, tmp_path / "a.csv", "id,x,y,qty\ndepot,0,0\na,1,1,2\nb,oops,1,2")
    await_text(page, "#faults", "Line 4: x must be a number")
    assert text_of(page, "#faults code") == "b,oops,1,2"
    assert find(page, "[aria-invalid]").get_attribute("name") == "capacity"
    send(page, tmp_path / "b.json", json.dumps({**scattered(1), "depots": [{"idd": 1}]}))
    await_text(page, "#faults", "/depots/0/idd: unknown field")


def test_the_examples_on_a_phone_with_tiles(visit):
    with Receiver(lambda _: (404, b"")) as tiles:
        page, api = visit("--max-time-limit=4", "--tile-credit", HTML, "--tile-url",
                          f"http://{tiles.host}/{{z}}/{{x}}/{{y}}.png", width=390, height=800)
        await_text(page, "#jobs", "None yet")
        for count, button in enumerate(page.find_elements("css selector", "#examples button"), 1):
            button.click()
            job = until(lambda: len(jobs := api.job("/jobs")["jobs"]) == count and jobs)[0]
            api.planned(f"/jobs/{job['id']}")
            api.cancel(f"/jobs/{job['id']}")
            await_text(page, "#name", job["name"] or job["id"][:8])
            until(lambda: painted(page))
            assert page.execute_script("return document.documentElement.scrollWidth") <= 390
            if count == 1:
                await_text(page, "#map", HTML)
        until(lambda: tiles.requests)


def test_ten_thousand_stops_make_few_elements(visit):
    page, api = visit()
    job = api.solve(scattered(10_000))
    page.get(f"http://{api.address}/#/jobs/{job['id']}")
    await_text(page, "#figures", "10,000 of 10,000")
    until(lambda: painted(page))
    assert page.execute_script("return document.querySelectorAll('*').length") < 1000
