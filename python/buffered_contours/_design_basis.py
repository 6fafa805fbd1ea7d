"""The tables that both contours and return values come with."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

import numpy as np

from ._result import Result, number_of
from ._types import Json

if TYPE_CHECKING:
    import pandas

COUNTINGS = ("by_states", "by_storms", "by_annual_maxima")
_VALUES = (*COUNTINGS, *(f"buffered_{each}" for each in COUNTINGS))
_BANDS = {"band": "", "states_band": "states_", "annual_maxima_band": "annual_maxima_"}
_ENDS = ("lower", "upper")
_LEVEL_COLUMNS = ["return_period", *_VALUES, *(start + end for start in _BANDS.values() for end in _ENDS)]


def _levels_in(each: Json) -> list[object]:
    return [
        *(number_of(each[key]) for key in ("return_period_years", *_VALUES)),
        *((each[band] or {}).get(end, np.nan) for band in _BANDS for end in _ENDS),
    ]


class DesignBasis(Result):
    """With months or sectors, a table starts with a column `group`, which is "all" for the whole record."""

    def _by_group(self, columns: list[str], rows_of: Callable[[Json], Iterable[list[object]]]) -> pandas.DataFrame:
        groups = self._json.get("groups", [])
        owners = [("all", self._json), *((each["label"], each) for each in groups)]
        skipped = 0 if groups else 1
        rows = [[label, *row][skipped:] for label, owner in owners for row in rows_of(owner)]
        return self._frame(rows, ["group", *columns][skipped:])

    def _return_values_in(self, owner: Json) -> list[list[object]]:
        named = zip(self._headings, owner.get("extremes", []), strict=False)
        return [[heading, *_levels_in(each)] for heading, own in named for each in own["return_values"]]

    @property
    def return_values(self) -> pandas.DataFrame:
        """A row for each variable and return period. `lower` and `upper` are the band of `by_storms`.

        Contours have them from the default fit and from the method "storms".
        """
        return self._frame(list(self._return_values_in(self._json)), ["variable", *_LEVEL_COLUMNS])

    @property
    def group_return_values(self) -> pandas.DataFrame:
        """The same, with those of each month and sector."""
        return self._by_group(["variable", *_LEVEL_COLUMNS], self._return_values_in)

    @property
    def associated_values(self) -> pandas.DataFrame:
        """The 5%, 50% and 95% values of a variable, such as the period, at each return value of another."""
        keys = ["counts", "given", "level", "variable", "p5", "p50", "p95"]
        return self._by_group(
            ["return_period", *keys],
            lambda owner: (
                [number_of(each["return_period_years"]), *(each[key] for key in keys)]
                for each in owner.get("associated", [])
            ),
        )

    @property
    def single_waves(self) -> pandas.DataFrame:
        """The highest wave and crest at `depth`, each with its period."""
        keys = ["by_states", "by_crossings", "buffered", "period"]
        return self._by_group(
            ["return_period", "wave", *keys],
            lambda owner: (
                [number_of(each["return_period_years"]), part, *(number_of(each[part][key]) for key in keys)]
                for each in owner.get("waves", [])
                for part in ("height", "crest")
            ),
        )

    @property
    def hub_winds(self) -> pandas.DataFrame:
        """The wind's return values at `hub_height`, over `hub_minutes`."""
        own = (self._json.get("hub_wind") or {}).get("return_values", [])
        return self._frame([_levels_in(each) for each in own], _LEVEL_COLUMNS)
