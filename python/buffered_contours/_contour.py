"""One contour of a study."""

from __future__ import annotations

import functools
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _plots
from ._diagnostics import Diagnostic, diagnostics_in
from ._result import Result, array_of
from ._types import Floats, Json

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


class Band(NamedTuple):
    """A confidence band: the lower and the upper level along each of its own directions, which are rows."""

    confidence: float
    directions: Floats
    lower: Floats
    upper: Floats

    def __repr__(self) -> str:
        return f"<Band: {self.confidence:.0%}, along {len(self.lower)} directions>"


class Contour:
    """One kind of contour at one return period. Arrays have a column for each of the study's variables."""

    def __init__(self, study: Result, group: int | None, place: int) -> None:
        self._study = study
        self._group = group
        self._place = place

    def __getstate__(self) -> Json:
        return {"_study": self._study, "_group": self._group, "_place": self._place}

    @property
    def _json(self) -> Json:
        whole = self._study._json
        found: Json = (whole if self._group is None else whole["groups"][self._group])["contours"][self._place]
        return found

    def _points(self, key: str) -> Floats:
        return array_of(self._json.get(key, [])).reshape(-1, len(self._study.variables))

    def _columns(self) -> dict[str, Floats]:
        """As bcontour's CSV has them."""
        if self.kind in ("and", "or"):
            raise ValueError("an AND or OR curve is open, and so is no contour to audit")
        columns = dict(zip(self._study._headings, self.vertices.T, strict=True))
        sizes = self._json.get("piece_sizes", [])
        return columns | ({"piece": np.repeat(np.arange(1.0, len(sizes) + 1), sizes)} if len(sizes) > 1 else {})

    @property
    def kind(self) -> str:
        """Such as "classical", "buffered" or "iform"."""
        return str(self._json["kind"])

    @property
    def return_period(self) -> float | None:
        """In years. None if the duration of a sea state is not known."""
        years = self._json["return_period_years"]
        return None if years is None else float(years)

    @property
    def exceedance_probability(self) -> float:
        """For one sea state. In a month or a sector, it is for one of that group's states."""
        return float(self._json["exceedance_probability"])

    @property
    def counts(self) -> str:
        """What its return period counts: "states" or "storms"."""
        return str(self._json["counts"])

    @functools.cached_property
    def vertices(self) -> Floats:
        """A row for each. In the plane they run counter-clockwise, and the first is not repeated."""
        if self._group is None:
            return np.array(self._study._output("vertices")[self._place])
        return self._points("vertices")

    @property
    def directions(self) -> Floats:
        """The unit normals u of its half-spaces, one to a row. Empty for IFORM and the others that have none."""
        return self._points("directions")

    @property
    def levels(self) -> Floats:
        """The contour is where `directions @ point <= levels`."""
        return array_of(self._json.get("levels", []))

    @property
    def level_errors(self) -> Floats:
        """Of the calculation, and not of the model. NaN where one is unknown."""
        return array_of(self._json.get("level_errors", []))

    @property
    def band(self) -> Band | None:
        """None unless `confidence` or `resamples` was given."""
        own = self._json.get("band")
        return Band(own["confidence"], *(array_of(own[key]) for key in Band._fields[1:])) if own else None

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """This contour's own."""
        return diagnostics_in(self._json)

    def to_frame(self) -> pandas.DataFrame:
        """The vertices."""
        return self._study._frame(self.vertices, self._study._headings)

    def plot(self, ax: Axes | None = None, *, x: str | None = None, y: str | None = None, **style: object) -> Axes:
        """Draws its outline on the variables x and y, and returns the axes. Other keywords go to `Axes.plot`."""
        plane = _plots.plane_of(self._study.variables, self._study._output("height"), x, y)
        ax = _plots.axes_for(ax)
        first, second = sorted(plane)
        pieces = self._study._output("outlines", self._group, first, second)[self._place]
        line = _plots.joined(pieces, self.kind not in ("and", "or"))[:, :: 1 if plane[0] == first else -1]
        keywords: Json = {"label": self._title, **style}
        ax.plot(*line.T, **keywords)
        _plots.label_axes(ax, self._study._headings, plane)
        _plots.stamp(ax, self._study._mark)
        return ax

    @property
    def _title(self) -> str:
        years = self.return_period
        title = f"{years:g}-year {self.kind}" if years else f"{self.kind} at {self.exceedance_probability:.4g}"
        group = "" if self._group is None else self._study._json["groups"][self._group]["label"] + ", "
        remark = " (not proper)" if self._json["proper"] is False else ""
        return group + title + (" (not a design contour)" if self.kind == "and" else remark)

    def __repr__(self) -> str:
        return f"<Contour: {self._title}, {len(self.vertices)} vertices>"
