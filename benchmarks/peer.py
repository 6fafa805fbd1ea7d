"""Runs bcontour and virocon on the same jobs, and judges their contours by an integral of its own."""

import json
import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import log_ndtr, ndtr

ROOT = Path(__file__).resolve().parent.parent
Points = NDArray[np.float64]


@dataclass
class Outcome:
    seconds: float
    megabytes: float
    vertices: list[Any]


def measured(command: list[str | Path]) -> tuple[dict[str, Any], float, float]:
    """The JSON that a process prints, its seconds, and its peak memory in MB."""
    with tempfile.NamedTemporaryFile("r") as memory:
        start = time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", "-o", memory.name, *command], capture_output=True, text=True
        )
        seconds = time.perf_counter() - start
        if done.returncode != 0:
            sys.exit(done.stderr)
        return json.loads(done.stdout), seconds, int(memory.read()) * 1024 / 1e6


def ours(*arguments: str | Path) -> Outcome:
    """The median of five whole processes, with their starting, reading and writing."""
    runs = [measured([ROOT / "build" / "bin" / "bcontour", *arguments, "--json", "-"]) for _ in range(5)]
    result, seconds, megabytes = sorted(runs, key=lambda run: run[1])[2]
    return Outcome(seconds, megabytes, result["contours"][0]["vertices"] if result.get("contours") else [])


def theirs(job: str, argument: str) -> Outcome:
    """Its time leaves out starting Python and importing."""
    result, _, megabytes = measured([sys.executable, ROOT / "benchmarks" / "virocon_jobs.py", job, argument])
    return Outcome(result["seconds"], megabytes, result["vertices"])


def tail_probabilities(vertices: Points) -> Points:
    """Of the wind sea beyond 72 supporting half-planes. None is along an axis, where the integrand is a step."""
    scores, step = np.linspace(-9, 9, 72001, retstep=True)
    weights = np.exp(-(scores**2) / 2) / math.sqrt(2 * math.pi) * step
    height = 0.322 + 0.605 * (-log_ndtr(-scores)) ** (1 / 0.867)
    mu, sigma = 1.798 * height**0.134, 0.042 + 0.224 * np.exp(-0.5 * height)
    found = []
    for angle in np.radians(np.arange(2.5, 360, 5)):
        level = (vertices @ [math.cos(angle), math.sin(angle)]).max()
        period = np.maximum((level - math.cos(angle) * height) / math.sin(angle), 1e-300)
        found.append(weights @ ndtr(np.sign(math.sin(angle)) * (mu - np.log(period)) / sigma))
    return np.array(found)


def self_crossings(vertices: Points) -> int:
    sides = np.roll(vertices, -1, axis=0) - vertices
    offsets = vertices[None, :, :] - vertices[:, None, :]
    turns = sides[:, None, 0] * offsets[:, :, 1] - sides[:, None, 1] * offsets[:, :, 0]
    turns[np.abs(turns) < 1e-12] = 0
    straddles = turns * np.roll(turns, -1, axis=1) < 0
    return int((straddles & straddles.T).sum()) // 2


def show(job: str, program: str, outcome: Outcome, probability: float) -> None:
    judgement = "| |"
    if outcome.vertices:
        vertices = np.array(outcome.vertices)
        shares = tail_probabilities(vertices) / probability
        judgement = f"{shares.min():.3f} to {shares.max():.3f} | {self_crossings(vertices)} |"
    print(
        f"| {job} | {program} | {1000 * outcome.seconds:,.0f} ms | {outcome.megabytes:,.0f} MB | {judgement}",
        flush=True,
    )


def main() -> None:
    probability = 1e-3 if sys.argv[1:] == ["--brief"] else 1 / (25 * 365.25 * 24)
    model = ROOT / "examples" / "models" / "wind_sea.toml"
    contour = ("contour", "--model", str(model), "--probability", repr(probability), "--threads", "1", "--kind")
    jobs: dict[str, dict[str, tuple[str, ...]]] = {
        "direct sampling": {
            "Monte Carlo": ("classical", "--method", "monte-carlo", "--directions", "72"),
            "default": ("classical",),
        },
        "IFORM": {"": ("iform", "--directions", "360")},
        "highest density": {"": ("highest-density",)},
    }
    print("| job | program | time | peak memory | beyond a half-plane, over Pe | self-crossings |")
    print("|---|---|---|---|---|---|")
    for job, ways in jobs.items():
        show(job, "virocon", theirs(job, repr(probability)), probability)
        for way, flags in ways.items():
            show("", f"bcontour, {way}".removesuffix(", "), ours(*contour, *flags), probability)
    record = Path(os.environ.get("BUFFERED_CONTOURS_DATA", "")) / "buoy" / "A.txt"
    if not record.is_file():
        print("The fit is skipped: BUFFERED_CONTOURS_DATA is not the folder of public measurements.")
        return
    show("reading and fitting buoy A", "virocon", theirs("fit", str(record)), probability)
    with tempfile.TemporaryDirectory() as folder:
        fit = ours(
            "fit", "--data", record, "--recipe", "ew-hs-tz", "--threads", "1", "--output", Path(folder) / "model.toml"
        )
    show("", "bcontour, with its checks", fit, probability)


if __name__ == "__main__":
    main()
