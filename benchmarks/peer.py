"""Runs this library and virocon on the same job, and prints the ratio."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import virocon

BENCHMARKS = Path(__file__).parent.parent / "build-benchmarks" / "bin" / "benchmarks"
REPETITIONS = 7


def our_seconds(case: str) -> float:
    with tempfile.NamedTemporaryFile(suffix=".json") as output:
        flags = [f"--benchmark_filter=^{case}$", f"--benchmark_out={output.name}"]
        subprocess.run([BENCHMARKS, *flags], check=True, capture_output=True)
        return float(json.load(output)["benchmarks"][0]["real_time"]) / 1000


def their_fit_seconds(record: Path) -> float:
    data = virocon.read_ec_benchmark_dataset(record)
    distributions, methods, _ = virocon.get_OMAE2020_Hs_Tz()
    model = virocon.GlobalHierarchicalModel(distributions)
    start = time.perf_counter()
    model.fit(data, methods)
    return time.perf_counter() - start


def main() -> None:
    record = Path(os.environ.get("BUFFERED_CONTOURS_DATA", "")) / "buoy" / "A.txt"
    if not record.is_file():
        sys.exit("BUFFERED_CONTOURS_DATA must name the folder of public measurements")
    # In turns, so that a busy moment slows both.
    pairs = [(our_seconds("fitting_buoy_a"), their_fit_seconds(record)) for _ in range(REPETITIONS)]
    ours, theirs = (statistics.median(times) for times in zip(*pairs, strict=True))
    print(f"fitting buoy A: {1000 * ours:.1f} ms, virocon {1000 * theirs:.0f} ms, ratio {theirs / ours:.0f}")


if __name__ == "__main__":
    main()
