"""What the paper ran: each trial is an instance and its parameters, repeated over seeds."""

import csv
from dataclasses import dataclass, replace
from pathlib import Path

TUNING_INSTANCE = "P-n101-k4"
COUPLING_INSTANCES = ["P-n50-k10", "P-n55-k10", "P-n70-k10", "P-n76-k4", "P-n76-k5"]
FIG4_REPLICAS = [10, 20, 40]
FIG4_HEATS = [0.5, 0.7, 0.9, 1.1, 1.3]
FIG6_HEATS = [0.9, 1.1]
NO_COUPLING = 1e6  # a field so strong that equation 2 gives exactly 0

# Table 1's footnotes: replicas, P·T and steps.
FOOTNOTES = {"M-n121-k7": (50, 0.6, 5_000_000), "F-n135-k7": (50, 0.3, 10_000_000)}


@dataclass(frozen=True)
class Trial:
    instance: str
    algorithm: str = "qacvrp"
    replicas: int = 40
    heat: float = 0.9  # P·T; for sa, T
    max_steps: int = 5_000_000
    gamma: float = 3
    stops_at_best: bool = True

    def parameters(self) -> dict[str, object]:
        shared = {"algorithm": self.algorithm, "replicas": self.replicas,
                  "max_steps": self.max_steps}
        if self.algorithm == "sa":
            return {**shared, "temperature": self.heat}
        return {**shared, "temperature": round(self.heat / self.replicas, 9), "gamma": self.gamma}


@dataclass(frozen=True)
class Published:
    instance: str
    best_known: float
    qacvrp: float  # per cent of runs that reached it
    sa: float


def read_published(folder: Path) -> list[Published]:
    rows = csv.DictReader((folder / "table1.csv").read_text(encoding="utf-8-sig").splitlines())
    return [Published(row["instance"], float(row["best_known"]), float(row["qa_success_percent"]),
                      float(row["sa_success_percent"])) for row in rows]


def table_trial(instance: str, algorithm: str) -> Trial:
    if instance in FOOTNOTES:
        return Trial(instance, algorithm, *FOOTNOTES[instance])
    return Trial(instance, algorithm, heat=1.0 if algorithm == "sa" else 0.9)


def uncoupled_trial(instance: str) -> Trial:
    return replace(table_trial(instance, "qacvrp"), gamma=NO_COUPLING)


def fig4_trial(replicas: int, heat: float) -> Trial:
    return Trial(TUNING_INSTANCE, replicas=replicas, heat=heat)


def fig6_trial(heat: float) -> Trial:
    return Trial(TUNING_INSTANCE, heat=heat, stops_at_best=False)
