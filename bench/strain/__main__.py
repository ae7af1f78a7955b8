"""While one client abuses a private daemon on loopback, times another client's calls."""

import argparse
import sys
import time
from pathlib import Path

from .. import process
from ..daemon import DEFAULT_BUILD
from ..instance import BenchError
from ..latency import percentile
from .abuses import ABUSES, tls_handshakes, under_way
from .bystander import Bystander, Samples
from .setting import new_setting

MAX_SECONDS = 30
CALLS = ["poll", "submit", "export"]
HEADING = (f"{'milliseconds':<18}" + "".join(f"{call:>16}" for call in CALLS)
           + f"{'webhook':>9}{'calls':>18}{'daemon':>12}\n{'':<18}"
           + f"{'p50':>8}{'p99':>8}" * len(CALLS)
           + f"{'max':>9}{'refused':>9}{'given up':>9}{'CPU':>6}{'MB':>6}  the abuser got")


def milliseconds(samples: Samples, percent: int) -> str:
    """A figure that counts what was given up is only a lower bound."""
    if not samples.seconds:
        return "-"
    value = 1000 * percentile(samples.seconds, percent)
    bound = ">" if samples.unanswered > len(samples.seconds) * (100 - percent) / 100 else ""
    return f"{bound}{value:.{1 if value < 100 else 0}f}"


def measure(build: Path, name: str, seconds: float) -> str:
    """The abuse's row of the table."""
    with new_setting(build, tls=ABUSES[name] is tls_handshakes) as setting:
        bystander = Bystander(setting)
        with under_way(ABUSES[name], setting) as outcomes:
            start, used = time.perf_counter(), process.processor_seconds(setting.pid)
            samples = bystander.measure(seconds)
            load = (process.processor_seconds(setting.pid) - used) / (time.perf_counter() - start)
        peak = process.peak_mb(setting.pid)
    return (f"{name:<18}"
            + "".join(f"{milliseconds(samples[call], percent):>8}"
                      for call in CALLS for percent in (50, 99))
            + f"{milliseconds(samples['webhook'], 100):>9}"
            + f"{sum(samples[call].refused for call in CALLS):>9}"
            + f"{sum(samples[call].unanswered for call in CALLS):>9}{load:>6.0%}{peak:>6.0f}  "
            + ", ".join(f"{outcome} ({count:,})" for outcome, count in outcomes.most_common()))


def main() -> str | None:
    parser = argparse.ArgumentParser(
        prog="python3 -m bench.strain", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="abuses:\n" + "\n".join(f"  {name:<19}{abuse.__doc__}"
                                       for name, abuse in ABUSES.items()))
    parser.add_argument("--build", type=Path, default=DEFAULT_BUILD, help="the folder of qvrpd")
    parser.add_argument("--only", nargs="+", choices=ABUSES, default=list(ABUSES), metavar="ABUSE")
    parser.add_argument("--seconds", type=float, default=4,
                        help=f"of each abuse, up to {MAX_SECONDS} (%(default)s)")
    options = parser.parse_args()
    if not 0 < options.seconds <= MAX_SECONDS:
        parser.error(f"--seconds must be above 0, and at most {MAX_SECONDS}")
    print(HEADING)
    try:
        for name in options.only:
            print(measure(options.build, name, options.seconds), flush=True)
    except (BenchError, OSError) as error:
        return str(error)
    return None


if __name__ == "__main__":
    sys.exit(main())
