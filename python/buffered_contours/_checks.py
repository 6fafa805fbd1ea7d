"""The results of checking a design, and of checking a contour."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from . import _plots
from ._result import Request, Result, array_of, number_of
from ._types import Floats

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class _Risk(Result):
    def _years(self, probability: float) -> float | None:
        """JSON has null for an infinite period too."""
        years = self._json["return_period_years"]
        return np.inf if probability == 0 and self._json["state_hours"] else years


class Reliability(_Risk):
    """What `reliability` returns. Probabilities are for one sea state, and an error that is NaN is unknown."""

    def _requests(self) -> Iterable[Request]:
        return [*super()._requests(), ("distribution",)]

    @property
    def failure_probability(self) -> float:
        """That g is above zero."""
        return number_of(self._json["failure_probability"])

    @property
    def failure_probability_error(self) -> float:
        """Its standard error."""
        return number_of(self._json["failure_probability_error"])

    @property
    def buffered_failure_probability(self) -> float:
        """The probability of the upper tail of g that has a mean of zero."""
        return number_of(self._json["buffered_failure_probability"])

    @property
    def buffered_failure_probability_error(self) -> float:
        """Its standard error."""
        return number_of(self._json["buffered_failure_probability_error"])

    @property
    def return_period(self) -> float | None:
        """Of failure, in years. None if the duration of a sea state is not known."""
        return self._years(self.failure_probability)

    @property
    def design_point(self) -> Floats | None:
        """FORM's most likely failure, or None if FORM failed."""
        return None if self._json["design_point"] is None else array_of(self._json["design_point"])

    @property
    def solved(self) -> pandas.DataFrame:
        """With `solve`, the values at which the failure probability and the buffered one are Pe, with their errors."""
        keys = ["classical", "classical_error", "buffered", "buffered_error"]
        rows = [[own[key] for key in ("return_period_years", *keys)] for own in self._json.get("solved", [])]
        return self._frame(array_of(rows).reshape(-1, len(keys) + 1), ["return_period", *keys])

    @property
    def design_checks(self) -> pandas.DataFrame:
        """For each contour: whether the design is safe on it, by what margin, and where g is largest."""
        rows = [
            [own["kind"], number_of(own["return_period_years"]), own["safe"], own["margin"], *own["point"]]
            for own in self._json.get("design_checks", [])
        ]
        return self._frame(rows, ["kind", "return_period", "safe", "margin", *self._headings])

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draws the probability that g is above each level, with both failure probabilities, and returns the axes."""
        ax = _plots.axes_for(ax)
        ax.semilogy(*self._output("distribution").T, color="#000000")
        ax.axvline(0, color="#909090", linewidth=0.8)
        ax.plot(0, self.failure_probability, "o", color="#909090", label="failure probability")
        start = number_of(self._json["buffer_quantile"])
        ax.plot(start, self.buffered_failure_probability, "s", color="#d55e00", label="buffered failure probability")
        ax.set(xlabel="level of g", ylabel="probability that g is above it")
        _plots.stamp(ax, self._mark)
        ax.legend(fontsize="small")
        return ax


class Audit(_Risk):
    """What `audit` returns: how often a structure that is safe on the contour may fail, in one sea state."""

    def _requests(self) -> Iterable[Request]:
        return [*super()._requests(), ("pieces",)]

    @property
    def exceedance_probability(self) -> float:
        """The largest that was found, of a convex failure region outside the contour."""
        return number_of(self._json["exceedance_probability"])

    @property
    def upper_bound(self) -> float:
        """On that probability. They are equal for a convex contour, and it is NaN if there is none."""
        return number_of(self._json["upper_bound"])

    @property
    def buffered_exceedance_probability(self) -> float:
        """The largest buffered probability of a half-space outside it."""
        return number_of(self._json["buffered_exceedance_probability"])

    @property
    def return_period(self) -> float | None:
        """The contour's true one, in years. None if the duration of a sea state is not known."""
        return self._years(self.exceedance_probability)

    @property
    def place(self) -> Floats:
        """Where on the contour it is worst."""
        return array_of(self._json["place"])

    @property
    def half_spaces(self) -> pandas.DataFrame:
        """Points around the contour, each with the probability beyond the half-space that touches it there."""
        rows = array_of([[*own["point"], own["probability"]] for own in self._json["half_spaces"]])
        return self._frame(rows, [*self._headings, "probability"])

    def plot(self, ax: Axes | None = None, *, x: str | None = None, y: str | None = None) -> Axes:
        """Draws those points, coloured by that probability, and returns the axes."""
        plane = _plots.plane_of(self.variables, self._output("height"), x, y)
        ax = _plots.axes_for(ax)
        if pieces := self._output("pieces"):
            ax.plot(*_plots.joined(pieces, True)[:, plane].T, color="#909090", linewidth=1, zorder=0.5)
        sides = self._json["half_spaces"]
        points = array_of([own["point"] for own in sides])[:, plane]
        dots = ax.scatter(points[:, 0], points[:, 1], 12, [own["probability"] for own in sides], norm="log")
        ax.figure.colorbar(dots, ax=ax, label="probability beyond the tangent")
        ax.plot(*self.place[list(plane)], "x", color="#d55e00", markersize=10, label="the worst place")
        _plots.label_axes(ax, self._headings, plane)
        ax.legend(fontsize="small")
        return ax
