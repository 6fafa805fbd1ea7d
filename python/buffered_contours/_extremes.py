"""Each variable's return values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from . import _plots
from ._result import Request, Result, frame_of, number_of
from ._types import Json

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes

_COUNTINGS = ("by_states", "by_storms", "by_annual_maxima")
_VALUES = (*_COUNTINGS, *(f"buffered_{each}" for each in _COUNTINGS))
_BANDS = {"band": "", "states_band": "states_", "annual_maxima_band": "annual_maxima_"}
_ENDS = ("lower", "upper")


def return_values_in(whole: Json, headings: list[str]) -> pandas.DataFrame:
    rows = [
        [
            heading,
            *(number_of(each[key]) for key in ("return_period_years", *_VALUES)),
            *((each[band] or {}).get(end, np.nan) for band in _BANDS for end in _ENDS),
        ]
        for heading, own in zip(headings, whole.get("extremes", []), strict=False)
        for each in own["return_values"]
    ]
    ends = [start + end for start in _BANDS.values() for end in _ENDS]
    return frame_of(rows, ["variable", "return_period", *_VALUES, *ends])


class Extremes(Result):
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
    def return_values(self) -> pandas.DataFrame:
        """A row for each variable and return period. `lower` and `upper` are the band of `by_storms`."""
        return self._marked(return_values_in(self._json, self._headings))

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
        for name, values, (dashes, colour) in zip(_COUNTINGS, levels, styles, strict=True):
            if np.isfinite(values).any():
                ax.plot(years, values, dashes, color=colour, label=name.replace("_", " "))
        for points, colour, label in (maxima, "#8fc0e6", "annual maxima"), (storms, "#d55e00", "storm peaks"):
            if len(points):
                ax.plot(*points.T, ".", color=colour, label=label)
        ax.set(xscale="log", xlabel="return period (years)", ylabel=_plots.plain(self._headings[place]))
        _plots.stamp(ax, self._mark)
        ax.legend(fontsize="small", loc="upper left")
        return ax
