#!/usr/bin/env python3
"""Redraws the figures of theory.md and of the audit, and rewrites the table of kinds. It needs matplotlib."""

import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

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


def draw_tails(ax: Axes) -> None:
    """Two Pareto tails above one quantile. Each has the mean excess scale / (1 - shape)."""
    quantile = 3.0
    body, excess = np.linspace(0, quantile, 200), np.linspace(0, 5, 300)
    ax.plot(body, 0.5 * body * np.exp(-(body**2) / 4), color="#000000")
    scale = 2 / quantile
    for shape, colour, name in ((-0.45, "#0072b2", "short"), (0.55, "#d55e00", "long")):
        density = np.exp(-(quantile**2) / 4) / scale * np.maximum(1 + shape * excess / scale, 0) ** (-1 / shape - 1)
        ax.fill_between(quantile + excess, density, color=colour, alpha=0.35, linewidth=0)
        ax.axvline(quantile + scale / (1 - shape), ymax=0.45, color=colour, label=f"superquantile of a {name} tail")
    ax.axvline(quantile, ymax=0.45, color="#000000", linestyle="--", label="quantile of both")
    ax.set(
        xlabel="Y = u'V",
        ylabel="probability density",
        xlim=(0, 8),
        ylim=(0, 0.45),
        yticks=[],
        title="Each shaded tail has the probability Pe",
    )
    ax.legend(frameon=False)


def draw_tangents(ax: Axes) -> None:
    found = bcontour("contour", "--model", EXAMPLES / "models" / "swell.toml", "--return-period", "25")["contours"]
    for (along_height, along_period), level in list(zip(found[0]["directions"], found[0]["levels"], strict=True))[::7]:
        foot = level * np.array([along_period, along_height])
        ax.axline(tuple(foot), (foot[0] - along_height, foot[1] + along_period), color="#8fc0e6", linewidth=0.7)
    for contour, colour in zip(found, ("#707070", "#000000"), strict=True):
        height, period = np.array(contour["vertices"] + contour["vertices"][:1]).T
        ax.plot(period, height, color=colour, label=contour["kind"])
    ax.set(xlabel="T (s)", ylabel="Hs (m)", xlim=(3, 27), ylim=(0, 3), title="Each line is one direction's quantile")
    ax.legend(loc="upper left", framealpha=1)


def draw_superquantile() -> None:
    plt.rcParams["svg.fonttype"] = "none"
    plt.rcParams["svg.hashsalt"] = "figure"
    figure, (left, right) = plt.subplots(1, 2, figsize=(10, 3.6), layout="constrained")
    draw_tails(left)
    draw_tangents(right)
    figure.savefig(DOCS / "figures" / "superquantile.svg", metadata={"Date": None, "Creator": None})


def main() -> None:
    draw_superquantile()
    with tempfile.TemporaryDirectory() as folder:
        table = HEADING + [line for site in ("swell", "wind_sea") for line in rows(site, Path(folder) / "all.csv")]
    page = DOCS / "theory.md"
    text = re.sub(r"^\| site .*\n(\|.*\n)*", "\n".join(table) + "\n", page.read_text("utf-8"), flags=re.MULTILINE)
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    main()
