"""Joint models of the sea. Each is held as the text of a model file."""

from __future__ import annotations

import functools
import json
import numbers
import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from . import _core
from ._diagnostics import Diagnostic
from ._files import write_text
from ._functions import formula_of
from ._keywords import checked
from ._result import frame_of, headings_of
from ._sources import opened_text
from ._types import File, Foreign, Function, Json, Path

if TYPE_CHECKING:
    import pandas


class Variable:
    """One variable of a Model: `Variable("Hs", "weibull", unit="m", scale=2.8, shape=1.5)`.

    The distributions and their parameters are those of a model file. A parameter is a number, a formula such as
    "0.1 + 1.5 * Hs^0.2", or a function such as `lambda hs: 0.1 + 1.5 * hs**0.2`. The function takes earlier variables,
    by name or in order. It is called once, to be written out as a formula, so it may use only arithmetic and NumPy's
    elementary functions, with `np.where` in place of `if`.
    """

    def __init__(self, name: str, distribution: str, *, unit: str = "", **parameters: ArrayLike | Function) -> None:
        self.name = name
        self.distribution = distribution
        self.unit = unit
        self.parameters = parameters

    def __repr__(self) -> str:
        return f"<Variable {self.name}: {self.distribution}, with {', '.join(self.parameters)}>"


def _toml(value: Foreign) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, numbers.Real) or getattr(value, "shape", None) == ():
        return repr(float(value))
    if isinstance(value, Iterable):
        return f"[{', '.join(map(_toml, value))}]"
    raise TypeError(f"{value!r} must be a number, a formula or a function")


def _section(heading: str, entries: Json) -> str:
    lines = (f"{key if key.isidentifier() else _toml(key)} = {_toml(value)}\n" for key, value in entries.items())
    return heading + "\n" + "".join(lines)


class Model:
    """A joint distribution of sea states, from `read_model`, from `fit`, or from variables in their order.

    `state_hours` is the duration of a sea state, which a return period needs. With a `correlation` matrix of the normal
    scores, variables with constant parameters are joined by a Gaussian copula.
    """

    diagnostics: list[Diagnostic]
    """Those of the fit that made it, if one did."""

    # The files of the record that it was fitted to, which it never writes over.
    _sources: tuple[str, ...] = ()

    def __init__(
        self,
        variables: Sequence[Variable],
        *,
        state_hours: float | None = None,
        correlation: ArrayLike | None = None,
        title: str | None = None,
    ) -> None:
        opening = {"title": title, "state_hours": state_hours}
        sections = [_section("format = 1", {key: value for key, value in opening.items() if value is not None})]
        earlier: list[tuple[str, str]] = []
        for each in variables:
            if not isinstance(each, Variable):
                raise TypeError("a Model takes a list of Variable; read_model reads a file")
            symbol = each.name if re.fullmatch("[A-Za-z_][A-Za-z0-9_]*", each.name) else f"x{len(earlier) + 1}"
            entries: Json = {"name": each.name, "unit": each.unit, "distribution": each.distribution}
            entries |= {} if symbol == each.name else {"symbol": symbol}
            for key, value in each.parameters.items():
                entries[key] = formula_of(value, earlier, f"{each.name}: {key}") if callable(value) else value
            sections.append(_section("[[variable]]", entries))
            earlier.append((each.name, symbol))
        if correlation is not None:
            sections.append(_section("[joint]", {"distribution": "gaussian_copula", "correlation": correlation}))
        try:
            self.__setstate__({"text": "\n".join(sections), "name": "the model", "diagnostics": []})
        except ValueError as error:
            # The user has seen no lines.
            raise ValueError(re.sub(r"^the model:\d*:? ", "", str(error))) from None

    def __getstate__(self) -> Json:
        return {"text": self._text, "name": self._name, "diagnostics": self.diagnostics}

    def __setstate__(self, state: Json) -> None:
        self._text: str = state["text"]
        self._name: str = state["name"]
        self.diagnostics = state["diagnostics"]
        self._compiled = _core.parse_model(self._text, self._name)

    @functools.cached_property
    def variables(self) -> list[str]:
        """Their names, in the order of every result."""
        return [name for name, _, _ in self._compiled.labels()]

    @functools.cached_property
    def units(self) -> list[str]:
        """One for each variable."""
        return [unit for _, unit, _ in self._compiled.labels()]

    @property
    def state_hours(self) -> float | None:
        """The duration of a sea state."""
        return self._compiled.state_hours()

    def sample(self, samples: int, *, seed: int = 1) -> pandas.DataFrame:
        """Independent sea states, one to a row. The same seed gives the same states."""
        points = self._compiled.sample(checked("sample", {"samples": samples, "seed": seed}))
        return frame_of(points, headings_of(self._compiled.labels()))

    def write(self, path: Path) -> None:
        """Writes the model file, which `read_model`, bcontour and the C++ library read."""
        write_text(path, self._text, self._sources)

    def __repr__(self) -> str:
        hours = f", sea states of {self.state_hours:g} h" if self.state_hours else ""
        return f"<Model of {', '.join(headings_of(self._compiled.labels()))}{hours}>"


def model_from(text: str, name: str, diagnostics: list[Diagnostic], sources: tuple[str, ...] = ()) -> Model:
    model = Model.__new__(Model)
    model.__setstate__({"text": text, "name": name, "diagnostics": diagnostics})
    model._sources = sources
    return model


def read_model(path: File) -> Model:
    """Reads a model file. Raises ValueError, with the line, at whatever is wrong with it."""
    with opened_text(path) as source:
        return model_from(_core.read_model_text(source), source.name, [])
