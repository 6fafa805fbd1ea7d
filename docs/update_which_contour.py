#!/usr/bin/env python3
"""Redraws the figures of which_contour.md, and rewrites its table."""

import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parent
EXAMPLES = DOCS.parent / "examples"
KINDS = "classical,buffered,iform,buffered-iform,isorm,highest-density"
HEADING = [
    "| site | kind | largest Hs (m) | largest T (s) | area (m s) | return period (years) | buffered (years) |",
    "|---|---|---|---|---|---|---|",
]


def bcontour(*arguments: str | Path) -> dict[str, Any]:
    result: dict[str, Any] = json.loads(subprocess.check_output([EXAMPLES / "run", *arguments, "--json", "-"]))
    return result


def years(probability: float) -> str:
    return f"{1 / (365.25 * 24 * probability):.1f}".removesuffix(".0")


def row(site: str, contour: dict[str, Any], audit: dict[str, Any]) -> str:
    height, period = (max(values) for values in zip(*contour["vertices"], strict=True))
    bounds = dict.fromkeys(years(audit[key]) for key in ("upper_bound", "exceedance_probability"))
    return (
        f"| {site.replace('_', ' ')} | `{contour['kind']}` | {height:.2f} | {period:.2f} | {contour['volume']:.1f} "
        f"| {' to '.join(bounds)} | {years(audit['buffered_exceedance_probability'])} |"
    )


def rows(site: str, vertices: Path) -> list[str]:
    model = ("--model", str(EXAMPLES / "models" / f"{site}.toml"))
    figure = DOCS / "figures" / f"kinds_{site}.svg"
    found = bcontour("contour", *model, "--return-period", "25", "--kind", KINDS, "--csv", vertices, "--svg", figure)
    audit = ("audit", *model, "--contour", str(vertices), "--kind")
    if site == "wind_sea":
        bcontour(*audit, "iform", "--svg", DOCS / "figures" / "audit.svg")
    return [row(site, contour, bcontour(*audit, contour["kind"])) for contour in found["contours"]]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table = HEADING + [line for site in ("swell", "wind_sea") for line in rows(site, Path(folder) / "all.csv")]
    page = DOCS / "which_contour.md"
    text = re.sub(r"^\| site .*\n(\|.*\n)*", "\n".join(table) + "\n", page.read_text("utf-8"), flags=re.MULTILINE)
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    main()
