"""A list stays small whatever its jobs hold."""
from problems import scattered


def test_a_list_shows_a_jobs_first_warnings_and_counts_the_rest(launch):
    api = launch("--workers=0")
    problem = scattered(200)
    for number, stop in enumerate(problem["stops"][:15]):
        stop.update(id=f"{number:0>100}", location={"x": 1e9, "y": 1e9})
    warnings = api.job(api.submit(problem))["warnings"]
    *shown, rest = api.job("/jobs")["jobs"][0]["warnings"]
    assert shown == warnings[:len(shown)] and 1024 < len("".join(shown)) <= 2048
    more = len(warnings) - len(shown)
    assert rest == f"The job itself has {more} more that this list leaves out."
