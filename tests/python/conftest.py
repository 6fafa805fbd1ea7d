import json
import os
import subprocess
from pathlib import Path

import matplotlib
import numpy as np
import pandas as pd
import pytest

import buffered_contours as bc

matplotlib.use("Agg")


@pytest.fixture(scope="session")
def reference():
    return Path(__file__).resolve().parent.parent / "reference"


@pytest.fixture(scope="session")
def public_data():
    folder = os.environ.get("BUFFERED_CONTOURS_DATA", "")
    if not os.path.isdir(folder):
        pytest.skip("BUFFERED_CONTOURS_DATA is not the folder of public measurements")
    return Path(folder)


@pytest.fixture(scope="session")
def program():
    return os.path.abspath(os.environ.get("BUFFERED_CONTOURS_TOOL") or pytest.skip("BUFFERED_CONTOURS_TOOL is not set"))


@pytest.fixture(scope="session")
def tool(program):
    """Runs bcontour, and gives its JSON, or None if it refuses the input."""

    def run(*arguments):
        done = subprocess.run([program, *map(str, arguments), "--json", "-"], capture_output=True)
        assert done.returncode in (0, 2), done.stderr
        return json.loads(done.stdout) if done.returncode == 0 else None

    return run


@pytest.fixture(scope="session")
def agree():
    """Checks that two results have the same rows, diagnostics and contours."""

    def check(study, theirs):
        ours = study.to_dict()
        for key in ("variables", "state_hours", "rows_read", "rows_used", "first_time", "last_time"):
            assert ours.get(key) == theirs.get(key)
        codes = [sorted((each["code"], each["severity"]) for each in own["diagnostics"]) for own in (ours, theirs)]
        assert codes[0] == codes[1]
        assert len(study.contours) == len(theirs["contours"])
        for own, other in zip(study.contours, theirs["contours"], strict=True):
            assert (own.kind, own.return_period) == (other["kind"], other["return_period_years"])
            # The tool may be built for other instructions, and a fit then stops a little elsewhere.
            assert own.vertices == pytest.approx(np.array(other["vertices"]), rel=1e-6, abs=1e-6)

    return check


@pytest.fixture(scope="session")
def wind_sea(reference):
    return bc.read_model(reference / "models" / "wind_sea.toml")


@pytest.fixture(scope="session")
def sea():
    """Six hourly years that persist. Hs is lognormal, with a median of 1.6 m. Copy it before you change it."""
    random, count = np.random.default_rng(5), 6 * 8766

    def scores(hours):
        kernel = np.exp(-np.arange(10 * hours) / hours)
        return np.convolve(random.normal(size=count + len(kernel) - 1), kernel / np.linalg.norm(kernel), "valid")

    height = 1.6 * np.exp(0.42 * scores(40))
    period = (4 + 3 * np.sqrt(height)) * np.exp(0.1 * scores(12))
    times = pd.date_range("2011-01-01", periods=count, freq="h", name="time")
    return pd.DataFrame({"Hs (m)": height, "Tp (s)": period}, times).round(2)


@pytest.fixture
def frame():
    """Three years of three-hour states. P(Hs > x) = exp(-(x / 2)^2)."""
    random = np.random.default_rng(1)
    height = (2 * random.weibull(2, 8766)).round(3) + 0.001
    period = ((4 + 2 * np.sqrt(height)) * np.exp(0.1 * random.normal(size=height.size))).round(3)
    times = pd.date_range("2001-01-01", periods=height.size, freq="3h", name="time")
    return pd.DataFrame({"Hs (m)": height.round(3), "Tz (s)": period}, index=times)
