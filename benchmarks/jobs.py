"""The jobs that users run, each on the slowest of the public records that suit it. Usage: jobs.py [--brief]

A time is the whole process's CPU time on one thread, and the median of three. A sort is one std::sort of buoy A's
heights.
"""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parent.parent / "build" / "bin"
DATA = Path(os.environ.get("BUFFERED_CONTOURS_DATA", ""))
TEN_YEARS = ["buoy/A.txt", "buoy/B.txt", "buoy/C.txt", "sites/vietnam.csv.gz"]
WITH_WIND = ["sites/ndbc_42040.csv.gz", "sites/ndbc_44005.csv.gz"]
REPORT = "--report site.html"
SECTORS = "--sectors 12 --direction-column direction"
JOBS = [
    ("ten hourly years: read, fit, check, both contours", TEN_YEARS, ""),
    ("the same with the report and its bands", TEN_YEARS, REPORT),
    ("that report by `--method storms`", TEN_YEARS, f"{REPORT} --method storms"),
    ("a named recipe by joint likelihood", TEN_YEARS[:3], "--recipe dnv-hs-tz --dependence-fit likelihood --force"),
    ("20 hourly years with the report", WITH_WIND[:1], REPORT),
    ("the same with twelve sectors and twelve months", WITH_WIND[:1], f"{REPORT} {SECTORS} --months"),
    ("20 to 30 hourly years of U, Hs and Tp", WITH_WIND, "--columns U,Hs,Tp"),
    ("the same with Tz", WITH_WIND, "--columns U,Hs,Tp,Tz"),
    (
        "U, Hs and Tp with sectors, four winds and the report",
        WITH_WIND[:1],
        f"--columns U,Hs,Tp {REPORT} {SECTORS} --at-winds 5,10,15,20",
    ),
]


def measured(record: str, flags: str, threads: int) -> tuple[float, float, float]:
    """CPU seconds, seconds on the clock, and megabytes."""
    command = [str(PROGRAMS / "bcontour"), "contour", "--data", str(DATA.resolve() / record), "--return-period", "1,50"]
    with tempfile.TemporaryDirectory() as folder:
        before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
        done = subprocess.run(
            ["/usr/bin/time", "-f", "%M", *command, *flags.split(), "--threads", str(threads)],
            cwd=folder,
            capture_output=True,
            check=True,
        )
        after, end = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    return (
        after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime,
        end - start,
        int(done.stderr.split()[-1]) * 1024 / 1e6,
    )


def main(is_brief: bool) -> None:
    if not (DATA / TEN_YEARS[0]).is_file():
        return print("skipped: BUFFERED_CONTOURS_DATA is not the folder of public measurements")
    heights = " ".join(line.split(";")[1] for line in (DATA / TEN_YEARS[0]).read_text().splitlines()[1:])
    unit = float(subprocess.run([PROGRAMS / "sort"], input=heights, text=True, capture_output=True, check=True).stdout)
    print(f"A sort takes {1000 * unit:.2f} ms.\n")
    print("| job | time | sorts | memory | gain from two threads | record |\n|---|---|---|---|---|---|")
    rounds = 1 if is_brief else 3
    for title, records, flags in JOBS[:3] if is_brief else JOBS:
        medians = {each: sorted(measured(each, flags, 1) for _ in range(rounds))[rounds // 2] for each in records}
        slowest = max(medians, key=lambda each: medians[each])
        seconds, clock, _ = medians[slowest]
        gain = clock / sorted(measured(slowest, flags, 2)[1] for _ in range(rounds))[rounds // 2]
        memory = max(each[2] for each in medians.values())
        print(
            f"| {title} | {seconds:.3g} s | {seconds / unit:.0f} | {memory:.0f} MB | {gain:.1f} | {slowest} |",
            flush=True,
        )


if __name__ == "__main__":
    main(sys.argv[1:] == ["--brief"])
