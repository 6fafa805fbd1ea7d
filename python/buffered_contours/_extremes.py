"""Each variable's return values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from . import _plots
from ._design_basis import COUNTINGS, DesignBasis
from ._result import Request

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class Extremes(DesignBasis):
    """What `extremes` returns. A value that the input cannot give is NaN."""

    def _requests(self) -> Iterable[Request]:
        return [*super()._requests(), ("level_plots",)]

    def _parameters(self, key: str, names: list[str]) -> pandas.DataFrame:
        rows = [
            [heading, *((own[key] or {}).get(name, np.nan) for name in names)]
            for heading, own in zip(self._headings, self._json["extremes"], strict=True)
        ]
        return self._frame(rows, ["variable", *names])

    @property
    def tails(self) -> pandas.DataFrame:
        """The Pareto tails by storms: threshold + scale * ((storms_per_year * R)**shape - 1) / shape at R years."""
        return self._parameters("tail", ["threshold", "storms_per_year", "scale", "shape", "largest_difference"])

    @property
    def annual_fits(self) -> pandas.DataFrame:
        """The annual maxima's generalised extreme value distributions. SciPy's c is minus the shape."""
        return self._parameters("annual_fit", ["location", "scale", "shape"])

    def plot(self, ax: Axes | None = None, *, y: str | None = None) -> Axes:
        """Draws the return levels of the variable y, or of the wave height, with the storms, and returns the axes."""
        if y is not None and y not in self.variables:
            raise ValueError(f"y must be one of {self.variables}, and not {y!r}")
        place = self._output("height") if y is None else self.variables.index(y)
        curves, storms, maxima = self._output("level_plots")[place]
        if not len(curves):
            raise ValueError("a return-level plot needs the duration of a sea state")
        ax = _plots.axes_for(ax)
        years, *levels, lower, upper = curves.T
        if np.isfinite(lower).any():
            ax.fill_between(years, lower, upper, color="#e69f00", alpha=0.25, linewidth=0, label="band, by storms")
        styles = (("--", "#000000"), ("-", "#000000"), (":", "#0072b2"))
        for name, values, (dashes, colour) in zip(COUNTINGS, levels, styles, strict=True):
            if np.isfinite(values).any():
                ax.plot(years, values, dashes, color=colour, label=name.replace("_", " "))
        for points, colour, label in (maxima, "#8fc0e6", "annual maxima"), (storms, "#d55e00", "storm peaks"):
            if len(points):
                ax.plot(*points.T, ".", color=colour, label=label)
        ax.set(xscale="log", xlabel="return period (years)", ylabel=_plots.plain(self._headings[place]))
        _plots.stamp(ax, self._mark)
        ax.legend(fontsize="small", loc="upper left")
        return ax
