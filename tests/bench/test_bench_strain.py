"""The strain benchmark's figures must not make a stalled daemon look quick."""
from types import SimpleNamespace

from bench.strain import bystander
from bench.strain.__main__ import milliseconds
from bench.strain.bystander import Samples


def test_calls_held_up_by_a_slow_one_count_from_when_they_were_due(monkeypatch):
    clock = SimpleNamespace(now=0, perf_counter=lambda: clock.now,
                            sleep=lambda seconds: setattr(clock, "now", clock.now + seconds))
    monkeypatch.setattr(bystander, "time", clock)
    waits = []
    for due, duration in zip(bystander.schedule(50, 10), [1, 25, 1, 1, 1]):
        clock.sleep(duration)
        waits.append(clock.now - due)
    assert waits == [1, 25, 16, 7, 1]


def test_a_figure_that_counts_calls_given_up_is_marked_as_a_bound():
    samples = Samples([0.001] * 98 + [2, 2], unanswered=2)
    assert [milliseconds(samples, percent) for percent in (50, 99)] == ["1.0", ">2000"]
    assert milliseconds(Samples(), 100) == "-"
