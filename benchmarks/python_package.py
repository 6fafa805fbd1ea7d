"""The Python package beside virocon and pyextremes, and its speed on a grid. Usage: python_package.py [--brief]"""

import os
import resource
import statistics
import sys
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import pyextremes
import virocon
import xarray as xr
from numpy.typing import NDArray

import buffered_contours as bc

MODEL = Path(__file__).resolve().parent.parent / "examples" / "models" / "wind_sea.toml"
TEN_YEARS = pd.date_range("2001-01-01", periods=87660, freq="h")


def virocon_contour(frame: pd.DataFrame) -> object:
    distributions, methods, _ = virocon.get_OMAE2020_Hs_Tz()
    model = virocon.GlobalHierarchicalModel(distributions)
    model.fit(frame, methods)
    return virocon.IFORMContour(model, 1 / (50 * 8766)).coordinates


def compare(title: str, frame: pd.DataFrame, rounds: int) -> None:
    jobs: dict[str, Callable[[], object]] = {
        "virocon: fit and IFORM": lambda: virocon_contour(frame),
        "the same model, with its checks, and IFORM": lambda: (
            bc.contours(frame, return_period=50, recipe="ew-hs-tz", kind="iform", threads=1).contours[0].vertices
        ),
        "the default fit, with its checks, and both contours": lambda: (
            bc.contours(frame, return_period=50, threads=1).contours[0].vertices
        ),
        "the same at two return periods": lambda: (
            bc.contours(frame, return_period=[1, 50], threads=1).contours[0].vertices
        ),
    }
    race(title, jobs, rounds)


def pyextremes_values(heights: pd.Series, threshold: float) -> object:
    """By peaks over threshold and by annual maxima, with no band, which would take it a thousand fits of each."""
    storms, years = pyextremes.EVA(heights), pyextremes.EVA(heights)
    storms.get_extremes("POT", threshold=threshold, r="48h")
    years.get_extremes("BM", errors="ignore")
    found = []
    for analysis in storms, years:
        analysis.fit_model()
        found.append(analysis.get_return_value([10, 50, 100]))
    return found


def compare_extremes(title: str, heights: pd.Series, rounds: int) -> None:
    threshold = heights.quantile(0.995)
    jobs: dict[str, Callable[[], object]] = {
        "pyextremes: storms and annual maxima": lambda: pyextremes_values(heights, threshold),
        "those, by states too, and their bands": lambda: (
            bc.extremes(heights, return_period=[10, 50, 100]).return_values
        ),
    }
    race(title, jobs, rounds)


def race(title: str, jobs: dict[str, Callable[[], object]], rounds: int) -> None:
    seconds: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(rounds):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            seconds[name].append(time.perf_counter() - start)
    medians = [statistics.median(each) for each in seconds.values()]
    print(f"\n| {title} | time | times faster |\n|---|---|---|")
    for name, own in zip(jobs, medians, strict=True):
        print(f"| {name} | {1000 * own:.0f} ms | {medians[0] / own:.1f} |")


def measure_grid(states: NDArray[np.float64], places: int) -> None:
    """Each place has the same states at a scale of its own, as floats, in chunks of ten places."""
    scales = xr.DataArray(np.linspace(0.7, 1.5, places), dims="place").chunk(10)
    height, period = (xr.DataArray(each, {"time": TEN_YEARS}) for each in states.T)
    dataset = xr.Dataset({"hs": scales * height, "tz": scales**0.5 * period}).astype("float32")
    start, processor = time.perf_counter(), time.process_time()
    found = bc.grid(dataset, return_period=[1, 50]).compute()
    seconds, processor = time.perf_counter() - start, time.process_time() - processor
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    failed = int((found["severity"] == "failed").sum())
    print(f"| {places} | {seconds:.1f} s | {places / processor:.1f} | {megabytes:.0f} MB | {failed} |", flush=True)


def main() -> None:
    warnings.simplefilter("ignore")
    is_brief = sys.argv[1:] == ["--brief"]
    synthetic = bc.read_model(MODEL).sample(len(TEN_YEARS)).set_axis(TEN_YEARS).set_axis(["Hs", "Tz"], axis=1)
    record = Path(os.environ.get("BUFFERED_CONTOURS_DATA", "")) / "buoy" / "A.txt"
    if record.is_file():
        buoy = virocon.read_ec_benchmark_dataset(record)
        compare("buoy A", buoy, 1 if is_brief else 9)
        compare_extremes("buoy A's Hs", buoy.iloc[:, 0], 1 if is_brief else 9)
    compare("ten synthetic years", synthetic, 1 if is_brief else 9)
    compare_extremes("their Hs", synthetic["Hs"], 1 if is_brief else 9)
    print("\n| places | time | places per core-second | the process's peak memory | failed |\n|---|---|---|---|---|")
    for places in (10,) if is_brief else (100, 1000):
        measure_grid(synthetic.to_numpy(), places)


if __name__ == "__main__":
    main()
