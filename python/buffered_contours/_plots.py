"""Drawing with matplotlib, in the style of the library's own figures."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from ._types import Floats, optional

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_COLOURS = {"classical": "#909090", "buffered": "#000000", "valid": "#d55e00", "iform": "#0072b2", "isorm": "#009e73"}
_COLOURS |= {"highest-density": "#cc79a7", "buffered-iform": "#332288", "and": "#882255", "or": "#117733"}
_DASHES = ("-", "--", ":", "-.")


def axes_for(ax: Axes | None) -> Axes:
    found: Axes = optional("matplotlib.pyplot", "a plot").subplots()[1] if ax is None else ax
    return found


def stamp(ax: Axes, mark: str) -> None:
    """Writes the mark of a forced result across the axes, once."""
    if mark and all(each.get_text() != mark for each in ax.texts):
        ax.text(0.5, 0.04, mark, color="#b00020", weight="bold", ha="center", transform=ax.transAxes)


def plain(words: str) -> str:
    """So that a user's text is not read as mathematics."""
    return words.replace("$", r"\$")


def style_of(kind: str, rank: int) -> dict[str, object]:
    """The kind sets the colour, and the probability's rank the dashes: the rarest is solid."""
    return {"color": _COLOURS.get(kind, "#e69f00"), "linestyle": _DASHES[rank % len(_DASHES)]}


def plane_of(names: list[str], height: int, x: str | None, y: str | None) -> tuple[int, int]:
    """By default the wave height goes upward."""
    for each in (x, y):
        if each is not None and (each not in names or x == y):
            raise ValueError(f"x and y must be two of {names}, and not {each!r}")
    others = [name for name in (names[height], *names) if name not in (x, y)]
    upward = y or others[0]
    return names.index(x or next(name for name in others if name != upward)), names.index(upward)


def label_axes(ax: Axes, headings: list[str], plane: tuple[int, int]) -> None:
    ax.set(xlabel=plain(headings[plane[0]]), ylabel=plain(headings[plane[1]]))


def joined(pieces: Sequence[Floats], is_closed: bool) -> Floats:
    """One line, with a gap between the pieces."""
    gap = np.full((1, 2), np.nan)
    parts = [part for each in pieces for part in (gap, each, each[: int(is_closed)])]
    return np.vstack(parts[1:]) if parts else gap


def draw_band(ax: Axes, inner: Floats, outer: Floats, label: str | None) -> None:
    # The inner outline runs backward, which makes it a hole.
    ring = np.vstack([outer, outer[:1], inner[:1], inner[::-1]])
    ax.fill(*ring.T, color="#e69f00", alpha=0.25, linewidth=0, label=label)


def draw_states(ax: Axes, points: Floats, colour: str, label: str) -> None:
    if len(points):
        ax.plot(*points.T, ".", color=colour, markersize=2, rasterized=True, zorder=0.5, label=label)
