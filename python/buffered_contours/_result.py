"""What all results share."""

from __future__ import annotations

import base64
import copy
import functools
import html
import json
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ._diagnostics import Diagnostic
from ._types import Floats, Foreign, Json, optional

if TYPE_CHECKING:
    import pandas

Request = tuple[str | int | None, ...]


def headings_of(labels: list[list[str]]) -> list[str]:
    return [f"{name} ({unit})" if unit else name for name, unit, _ in labels]


def frame_of(rows: Floats | list[list[object]], columns: list[str]) -> pandas.DataFrame:
    return optional("pandas", "a table").DataFrame(rows, columns=columns)


def array_of(values: Foreign) -> Floats:
    """JSON's null becomes NaN."""
    return np.array(values, np.float64)


def number_of(value: float | None) -> float:
    return np.nan if value is None else value


class Result:
    """Asks the compiled result for each output once. A pickle holds all of them in its place."""

    # The files that it was made from, which it never writes over.
    _sources: tuple[str, ...] = ()

    def __init__(self, compiled: object, sources: tuple[str, ...] = ()) -> None:
        self._compiled = compiled
        self._sources = sources
        self._outputs: dict[Request, Foreign] = {}

    def _output(self, name: str, *arguments: str | int | None) -> Foreign:
        request = (name, *arguments)
        if request not in self._outputs:
            try:
                self._outputs[request] = getattr(self._compiled, name)(*arguments)
            except ValueError as error:
                self._outputs[request] = ValueError(*error.args)
        if isinstance(self._outputs[request], ValueError):
            raise copy.copy(self._outputs[request])
        return self._outputs[request]

    def _requests(self) -> Iterable[Request]:
        return [(each,) for each in ("json", "labels", "height", "diagnostics", "summary", "figure", "mark")]

    def __getstate__(self) -> Json:
        for request in self._requests():
            try:
                self._output(str(request[0]), *request[1:])
            except ValueError:
                continue
        return {"_compiled": None, "_outputs": self._outputs}

    @functools.cached_property
    def _json(self) -> Json:
        return self.to_dict()

    @property
    def _headings(self) -> list[str]:
        return headings_of(self._output("labels"))

    @property
    def _mark(self) -> str:
        """What every output of a forced result says. A pickle of release 0.2.0 has no such output."""
        return str(self._output("mark")) if self._compiled is not None or ("mark",) in self._outputs else ""

    @property
    def forced(self) -> bool:
        """Whether it has a severe diagnostic, and was given only because of `force=True`."""
        return bool(self._mark)

    def _frame(self, rows: Floats | list[list[object]], columns: list[str]) -> pandas.DataFrame:
        return self._marked(frame_of(rows, columns))

    def _marked(self, frame: pandas.DataFrame) -> pandas.DataFrame:
        return frame.assign(forced=self._mark) if self.forced else frame

    def to_dict(self) -> Json:
        """The whole result, as bcontour's JSON has it."""
        found: Json = json.loads(self._output("json"))
        return found

    @property
    def variables(self) -> list[str]:
        """Their names, in the order of every array's columns."""
        return [name for name, _, _ in self._output("labels")]

    @property
    def units(self) -> list[str]:
        """One for each variable."""
        return [unit for _, unit, _ in self._output("labels")]

    @property
    def diagnostics(self) -> list[Diagnostic]:
        """All that should be known of it, with the notes, which are not issued as warnings."""
        return [Diagnostic(*each) for each in self._output("diagnostics")]

    def _warnings(self) -> list[str]:
        return [f"{each.severity}: {each.message}" for each in self.diagnostics if each.severity != "note"]

    def __repr__(self) -> str:
        return "\n".join([self._output("summary").rstrip(), *self._warnings()])

    def _body_html(self) -> str:
        return f"<pre>{html.escape(self._output('summary'))}</pre>"

    def _repr_html_(self) -> str:
        remarks = filter(None, [self._mark, *self._warnings()])
        parts = [f"<p><strong>{html.escape(each)}</strong></p>" for each in remarks] + [self._body_html()]
        try:
            figure = base64.b64encode(self._output("figure").encode()).decode()
        except ValueError:
            return "".join(parts)
        return "".join([*parts, f'<img alt="The result as a figure" src="data:image/svg+xml;base64,{figure}">'])
