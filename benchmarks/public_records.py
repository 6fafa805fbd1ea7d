"""The long public records, and calls of bcontour on any part of one."""

import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

TOOL = os.environ.get("BCONTOUR", str(Path(__file__).resolve().parent.parent / "build" / "bin" / "bcontour"))
Numbers = NDArray[np.float64]
Mask = NDArray[np.bool_]

# The settings were tuned on all but the pairs in KEPT_ASIDE.
SITES = {
    "ndbc_42040": ["Tp", "U", "Tz"],
    "ndbc_44005": ["Tp", "Tz", "U"],
    "ndbc_46022": ["Te"],
    "crowdy_head": ["Tp", "Tz"],
    "climate_model_1": ["Tp", "Tz"],
}
KEPT_ASIDE = {"ndbc_42040 Tz", "crowdy_head Tz", "climate_model_1 Tz"}


@dataclass
class Record:
    """A row for each sea state: Hs, and then one other variable."""

    name: str
    other: str
    times: NDArray[np.datetime64]
    states: Numbers
    # As CSV, which takes longer to write than the tool takes to fit it.
    lines: NDArray[np.object_]

    def part(self, rows: Mask) -> "Record":
        return Record(self.name, self.other, self.times[rows], self.states[rows], self.lines[rows])

    @property
    def hours(self) -> Numbers:
        return np.asarray((self.times - self.times[0]) / np.timedelta64(1, "h"), dtype=float)

    @property
    def years(self) -> float:
        """The time observed."""
        return len(self.times) * float(np.median(np.diff(self.hours))) / 8766

    def splits(self) -> list[tuple["Record", "Record"]]:
        """The early years against the late, the odd against the even, and the reverse."""
        year = self.times.astype("datetime64[Y]").astype(int)
        halves = [year < year[len(year) // 2], year % 2 == 0]
        return [(self.part(rows), self.part(~rows)) for half in halves for rows in (half, ~half)]

    def study(self, return_periods: list[float], *flags: str) -> dict[str, Any]:
        """The tool's JSON. Raises CalledProcessError if it fails."""
        with tempfile.NamedTemporaryFile("w", suffix=".csv") as file:
            file.write(f"time,Hs,{self.other}\n" + "".join(self.lines))
            file.flush()
            command = [TOOL, "contour", "--data", file.name, "--columns", "2,3", "--force"]
            command += ["--threads", "1", "--json", "-"]
            command += ["--return-period", ",".join(map(str, return_periods)), *flags]
            result: dict[str, Any] = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
            return result


def polygons(study: dict[str, Any], kind: str = "classical") -> list[Numbers]:
    """The valid contour takes the place of an improper classical one."""
    wanted = (kind, "valid") if kind == "classical" else (kind,)
    return [np.array(each["vertices"]) for each in study["contours"] if each["kind"] in wanted]


def record_of(site: str, other: str, times: NDArray[np.datetime64], states: Numbers) -> Record:
    rows = zip(np.datetime_as_string(times, "m").tolist(), states.tolist(), strict=True)
    lines = np.array([f"{time},{height},{value}\n" for time, (height, value) in rows], dtype=object)
    return Record(f"{site} {other}", other, times, states, lines)


def load(folder: Path) -> list[Record]:
    found = []
    for buoy in "ABC":
        table = pd.read_csv(folder / "buoy" / f"{buoy}.txt", sep=";")
        times = pd.to_datetime(table.iloc[:, 0].str.strip(), format="%Y-%m-%d-%H").to_numpy()
        found.append(record_of(f"buoy {buoy}", "Tz", times, table.iloc[:, 1:].to_numpy()))
    for site, others in SITES.items():
        table = pd.read_csv(folder / "sites" / f"{site}.csv.gz", index_col="time", parse_dates=True)
        table.columns = [heading.split()[0] for heading in table.columns]
        for other in others:
            pair = table[["Hs", other]].dropna()
            found.append(record_of(site, other, pair.index.to_numpy(), pair.to_numpy()))
    return found
