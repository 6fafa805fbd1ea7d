"""Contours, with all that stands behind them."""

from __future__ import annotations

import functools
import html
import itertools
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _plots
from ._contour import Contour
from ._design_basis import DesignBasis
from ._diagnostics import Diagnostic, diagnostics_in
from ._files import write_text
from ._model import Model, model_from
from ._result import Request, array_of, frame_of, number_of
from ._types import Floats, Json, Path

if TYPE_CHECKING:
    import pandas
    from matplotlib.axes import Axes


def _draw_contours(ax: Axes, contours: list[Contour], x: str | None, y: str | None) -> None:
    rarities = sorted({each.exceedance_probability for each in contours})
    for each in contours:
        each.plot(ax, x=x, y=y, **_plots.style_of(each.kind, rarities.index(each.exceedance_probability)))


class Group(NamedTuple):
    """A month or a sector, with its share of the time."""

    label: str
    share: float
    contours: list[Contour]
    diagnostics: list[Diagnostic]

    def plot(self, ax: Axes | None = None, *, x: str | None = None, y: str | None = None) -> Axes:
        """Draws its contours, and returns the axes."""
        ax = _plots.axes_for(ax)
        _draw_contours(ax, self.contours, x, y)
        ax.set_title(self.label)
        if self.contours:
            ax.legend(fontsize="small", loc="upper left")
        return ax


class Study(DesignBasis):
    """What `contours` and `response` return. A table that was not asked for is empty."""

    # Runs it again as the tool would for a report, with bands and all design sea states.
    _run_for_report: Callable[[], object] | None = None

    @functools.cached_property
    def _reported(self) -> Study:
        return Study(self._run_for_report()) if self._run_for_report else self

    @property
    def _with_quick_bands(self) -> Study:
        """The storms' tails give their bands with no resampling."""
        return self._reported if self._json.get("extremes") or "_reported" in vars(self) else self

    def __getstate__(self) -> Json:
        own = self._with_quick_bands
        if own is self:
            return super().__getstate__()
        self._outputs["report",] = own._output("report")
        self._outputs["design_values",] = self._design_rows()
        return super().__getstate__()

    def _requests(self) -> Iterable[Request]:
        plain = ("report", "model_file", "has_model", "tables", "method_text", "vertices", "states", "seconds")
        yield from super()._requests()
        yield from ((each,) for each in (*plain, "contributing_states", "peaks", "steepness_line"))
        for plane in itertools.combinations(range(len(self.variables)), 2):
            yield ("bands", *plane)
            yield from (("outlines", group, *plane) for group in (None, *range(len(self.groups))))

    @functools.cached_property
    def contours(self) -> list[Contour]:
        """By return period, and then by kind."""
        return [Contour(self, None, k) for k in range(len(self._output("vertices")))]

    @functools.cached_property
    def model(self) -> Model | None:
        """The one that was fitted, if any was."""
        if not self._output("has_model"):
            return None
        return model_from(self._output("model_file"), "the fitted model", self.diagnostics, self._sources)

    @functools.cached_property
    def groups(self) -> list[Group]:
        """Months from January, and then sectors clockwise from north."""
        return [
            Group(
                each["label"],
                each["share"],
                [Contour(self, group, k) for k in range(len(each["contours"]))],
                diagnostics_in(each),
            )
            for group, each in enumerate(self._json.get("groups", []))
        ]

    @property
    def composite_return_periods(self) -> Floats:
        """For each contour, the years between failures of a structure that is just safe in every group.

        With both months and sectors, it is of the sectors.
        """
        return array_of(self._json.get("composite_return_period_years", []))

    @property
    def states(self) -> pandas.DataFrame:
        """The record's sea states that were used, by their times in UTC."""
        frame = frame_of(self._output("states"), self._headings)
        seconds = self._output("seconds")
        return frame.set_axis(seconds.astype("M8[s]")).rename_axis("time") if len(seconds) else frame

    def _table(self, key: str, columns: list[str], cells: Callable[[Json], list[object]]) -> pandas.DataFrame:
        """A row for each item that a contour lists under the key, and with groups for theirs too."""
        return self._by_group(
            ["kind", "return_period", *columns],
            lambda owner: (
                [contour["kind"], number_of(contour["return_period_years"]), *cells(item)]
                for contour in owner["contours"]
                for item in contour.get(key, [])
            ),
        )

    def _design_rows(self) -> list[list[object]]:
        rows: list[list[object]] = list(self._outputs.get(("design_values",), []))
        if rows:
            return rows
        countings = self._json.get("highest", [None] * len(self.contours))
        banded = self._with_quick_bands.contours if self._json.get("extremes") else self.contours
        for contour, peaks, counted in zip(banded, self._output("peaks"), countings, strict=True):
            band = contour.band
            for k, name in enumerate(self._headings):
                along = 0 if band is None else band.directions[:, k].argmax()
                ends = [np.nan, np.nan] if band is None else [band.lower[along], band.upper[along]]
                both = [number_of(counted[key][k]) if counted else np.nan for key in ("by_states", "by_storms")]
                rows.append(
                    [contour.kind, number_of(contour.return_period), name, peaks[k, k], *ends, *both, *peaks[k]]
                )
        return rows

    @property
    def design_values(self) -> pandas.DataFrame:
        """Each variable's highest value on each contour, with its band, both countings, and the sea state there.

        A recipe with parameters has bands only if they were asked for.
        """
        columns = ["kind", "return_period", "variable", "highest", "lower", "upper", "by_states", "by_storms"]
        return self._frame(self._design_rows(), [*columns, *(f"at {each}" for each in self._headings)])

    @property
    def design_states(self) -> pandas.DataFrame:
        """The sea states to try a design against. A value that a row leaves open is NaN."""
        columns = ["sea_state", *self._headings, "note"]
        return self._table("design_states", columns, lambda own: [own["label"], *array_of(own["point"]), own["note"]])

    @property
    def wind_states(self) -> pandas.DataFrame:
        """A wind turbine's normal and severe sea state at each of `at_winds`, with the 5%, 50% and 95% periods."""
        keys = [
            "wind",
            "normal_height",
            "normal_period",
            "severe_height",
            "severe_period",
            "wind_height",
            "wind_minutes",
        ]
        seas = ("normal", "severe")
        return self._table(
            "wind_states",
            [*keys, *(f"{sea}_period_{each}" for sea in seas for each in ("p5", "p50", "p95"))],
            lambda own: [
                *(number_of(own.get(key)) for key in keys),
                *(number_of(each) for sea in seas for each in own.get(f"{sea}_periods") or [None] * 3),
            ],
        )

    @property
    def responses(self) -> pandas.DataFrame:
        """The long-term response at each return period, with standard errors.

        From a simulator's runs it also has the band, and its `narrowing`: its width after `more_runs`, over that now.
        """
        keys = [key + end for key in ("by_states", "by_crossings", "buffered") for end in ("", "_error")]
        if "runs" in self._json:
            keys += ["lower", "upper", "narrowing", "more_runs"]
        found = [each | each.get("band", {}) for each in self._json.get("responses", [])]
        rows = [[each[key] for key in ("return_period_years", *keys)] for each in found]
        return self._frame(array_of(rows).reshape(-1, len(keys) + 1), ["return_period", *keys])

    @property
    def runs(self) -> pandas.DataFrame:
        """A simulator's runs, with NaN for one that has no result."""
        rows = [[*each["state"], number_of(each["response"])] for each in self._json.get("runs", [])]
        return self._frame(rows, [*self._headings, "response"])

    @property
    def critical_states(self) -> pandas.DataFrame:
        """Each contour's worst sea state for the response, and the fractile or the factor to use in it."""
        keys = ["median", "equivalent_fractile", "factor"]
        rows = [
            [own["kind"], each["return_period_years"], *own["state"], *(number_of(own[key]) for key in keys)]
            for each in self._json.get("responses", [])
            for own in each["on_contours"]
        ]
        return self._frame(rows, ["kind", "return_period", *self._headings, *keys])

    def write_report(self, path: Path) -> None:
        """Writes the report, as one HTML file. It is the tool's, with confidence bands unless `resamples=0`."""
        write_text(path, self._reported._output("report"), self._sources)

    def plot(self, ax: Axes | None = None, *, x: str | None = None, y: str | None = None) -> Axes:
        """Draws the contours over the record, projected on the variables x and y, and returns the axes."""
        plane = _plots.plane_of(self.variables, self._output("height"), x, y)
        ax = _plots.axes_for(ax)
        _plots.draw_states(ax, self._output("states")[:, plane], "#8fc0e6", "observations")
        _plots.draw_states(ax, self._output("contributing_states")[:, plane], "#d55e00", "states behind the response")
        if runs := self._json.get("runs"):
            ax.plot(*array_of([each["state"] for each in runs])[:, plane].T, "k+", markersize=4, label="runs")
        _draw_contours(ax, self.contours, x, y)
        # A pickle of release 0.2.0 has no limit.
        has_limit = self._compiled is not None or ("steepness_line",) in self._outputs
        line = self._output("steepness_line")[:, plane] if has_limit else np.empty((0, 2))
        if len(line) and np.isfinite(line).all():
            ax.plot(*line.T, color="#004c8c", linewidth=1, linestyle=(0, (10, 3, 1, 3, 1, 3)), label="steepness limit")
        # More than one band would hide each other.
        banded = [(each.exceedance_probability, k) for k, each in enumerate(self.contours) if each.band]
        for _, k in sorted(banded)[:1]:
            inner, outer = (
                each[:, :: 1 if plane[0] < plane[1] else -1] for each in self._output("bands", *sorted(plane))[k]
            )
            contour = self.contours[k]
            _plots.draw_band(ax, inner, outer, f"{contour._json['band']['confidence']:.0%} band, {contour._title}")
        if self._json.get("responses"):
            critical = np.array([own["state"] for each in self._json["responses"] for own in each["on_contours"]])
            ax.plot(*critical[:, plane].T, "o", color="#0072b2", label="critical sea states")
        ax.legend(fontsize="small", loc="upper left")
        return ax

    def _body_html(self) -> str:
        def row(cells: list[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(each)}</{tag}>" for each in cells) + "</tr>"

        tables = (row(rows[0], "th") + "".join(row(each, "td") for each in rows[1:]) for rows in self._output("tables"))
        return (
            "".join(f"<table>{each}</table>" for each in tables) + f"<p>{html.escape(self._output('method_text'))}</p>"
        )
