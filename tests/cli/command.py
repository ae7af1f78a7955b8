"""Runs qvrp as a user does. QVRP_BUILD names the build directory."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).parents[2]
QVRP = Path(os.environ.get("QVRP_BUILD", ROOT / "build")).resolve() / "qvrp"


def run(*arguments, code=0, **options):
    result = subprocess.run([QVRP, *arguments], capture_output=True, text=True, timeout=120,
                            **options)
    assert result.returncode == code, result.stderr
    return result
