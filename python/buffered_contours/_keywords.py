"""The keywords of the public functions: bcontour's flags, with underscores."""

import difflib
import functools
import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias, TypedDict, get_type_hints

import numpy as np

from ._types import Foreign

Numbers: TypeAlias = float | Iterable[float]
Words: TypeAlias = str | Iterable[str]
Pair: TypeAlias = tuple[float, float]
Given: TypeAlias = dict[str, Any]


class Common(TypedDict, total=False):
    state_hours: float | None
    threads: int | None


class Request(Common, total=False):
    return_period: Numbers | None
    probability: Numbers | None
    kind: Words | None
    seed: int | None


class SeriesKeywords(TypedDict, total=False):
    columns: Words | None
    where: str | None
    ignore_times: bool | None
    drop_spikes: bool | None
    keep_flagged: bool | None


class ReadingKeywords(SeriesKeywords, total=False):
    at: Pair | None
    decimal: str | None
    date_order: str | None
    weights: str | None
    years: float | None


class RecipeKeywords(TypedDict, total=False):
    recipe: str | None
    marginal_fit: str | None
    dependence_fit: str | None
    fix: Mapping[str, float] | None


class StormKeywords(TypedDict, total=False):
    storm_hours: float | None
    storm_share: float | None
    storm_shape: Pair | None


class MethodKeywords(Request, RecipeKeywords, total=False):
    method: str | None
    samples: int | None
    directions: int | None
    tolerance: float | None


class FitKeywords(Common, ReadingKeywords, RecipeKeywords, StormKeywords, total=False):
    title: str | None


class ContourKeywords(MethodKeywords, ReadingKeywords, StormKeywords, total=False):
    counts: str | None
    a_factor: float | None
    inflate: float | None
    resamples: int | None
    confidence: float | None
    block_days: float | None
    design_points: int | None
    at_periods: Numbers | None
    at_heights: Numbers | None
    steepness: str | float | None
    at_winds: Numbers | None
    months: bool | None
    sectors: int | None
    direction_column: str | None
    sector_rule: str | None
    title: str | None


class ExtremesKeywords(ReadingKeywords, StormKeywords, total=False):
    state_hours: float | None
    return_period: Numbers | None
    probability: Numbers | None
    confidence: float | None
    annual_maxima: bool | None
    title: str | None


class ResponseKeywords(MethodKeywords, ReadingKeywords, total=False):
    spectrum: str | None
    gamma: float | None
    period_kind: str | None
    steepness: str | float | None
    title: str | None


class ReliabilityKeywords(Request, total=False):
    target_error: float | None
    max_evaluations: int | None
    failure_point: Numbers | None


class AuditKeywords(Request, total=False):
    columns: Words | None
    decimal: str | None


class GridKeywords(MethodKeywords, SeriesKeywords, StormKeywords, total=False):
    counts: str | None


class SampleKeywords(TypedDict, total=False):
    samples: int
    seed: int | None


def _only(value: Foreign, *kinds: type) -> Foreign:
    if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
        raise TypeError
    return value


def _number(value: Foreign) -> float:
    if not math.isfinite(_only(value, numbers.Real)):
        raise ValueError
    return float(value)


def _whole(value: Foreign) -> int:
    if _number(value) < 0 or value != int(value):
        raise ValueError
    return int(value)


def _several(value: Foreign, each: Callable[[Foreign], object]) -> list[object]:
    own = value.tolist() if hasattr(value, "tolist") else value
    found = [each(item) for item in ([own] if isinstance(own, str | numbers.Real) else own)]
    if not found:
        raise ValueError
    return found


def _pair(value: Foreign) -> tuple[object, object]:
    first, second = _several(value, _number)
    return first, second


_FORMS: dict[object, tuple[str, Callable[[Foreign], object]]] = {
    float | None: ("a number", _number),
    int | None: ("a whole number from zero", _whole),
    bool | None: ("True or False", lambda value: bool(_only(value, bool, np.bool_))),
    str | None: ("a string", lambda value: _only(value, str)),
    str | float | None: ("a name or a number", lambda value: value if isinstance(value, str) else _number(value)),
    Numbers | None: ("one or more numbers", lambda value: _several(value, _number)),
    Words | None: ("one or more strings", lambda value: _several(value, lambda item: _only(item, str))),
    Pair | None: ("two numbers", _pair),
    Mapping[str, float] | None: (
        "a dict of names and numbers",
        lambda value: {_only(key, str): _number(each) for key, each in _only(value, Mapping).items()},
    ),
}
_POSITIVE = ("state_hours", "return_period", "probability", "samples", "directions", "sectors", "block_days")


@functools.cache
def _hints(group: type) -> dict[str, Foreign]:
    return get_type_hints(group)


def checked(function: str, keywords: Mapping[str, object], allowed: type) -> Given:
    """In the plain types that the compiled part takes, and without those that are None or False."""
    hints = _hints(allowed)
    given: Given = {}
    for key, value in keywords.items():
        if key not in hints:
            nearest = "".join(
                f"; did you mean {each!r}?"
                for each in difflib.get_close_matches(key, [] if key in _hints(ContourKeywords) else hints, 1)
            )
            raise TypeError(f"{function}() got an unexpected keyword argument {key!r}{nearest}")
        if value is None:
            continue
        form, convert = _FORMS[hints[key] | None]
        try:
            given[key] = convert(value)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"{key} is {value!r}, but must be {form}") from None
        if key in _POSITIVE and np.min(given[key]) <= 0:
            raise ValueError(f"{key} is {value!r}, but must be positive")
    if "where" in given:
        # pandas spells these so. A quoted word is left alone.
        signs = {"and": "&&", "&": "&&", "or": "||", "|": "||"}
        pattern = r"""'[^']*'|"[^"]*"|&&|\|\||[&|]|\b(and|or)\b"""
        given["where"] = re.sub(pattern, lambda match: signs.get(match[0], match[0]), given["where"])
    return {key: value for key, value in given.items() if value is not False}


def refuse(given: Given, group: type | Iterable[str], need: str) -> None:
    """An option that would be passed over in silence is an error."""
    for key in _hints(group) if isinstance(group, type) else group:
        if key in given:
            raise ValueError(f"{key} needs {need}")


def check_request(given: Given) -> None:
    if ("return_period" in given) == ("probability" in given):
        raise ValueError("either return_period or probability is needed, and not both")
    if given.get("method") == "empirical":
        refuse(given, StormKeywords, 'a fit, or method="storms"')
    if given.get("method") in ("storms", "empirical"):
        refuse(given, RecipeKeywords, "a method that fits a model")
    if "sectors" not in given:
        refuse(given, ["direction_column"], "sectors")
        refuse(given, [] if "months" in given else ["sector_rule"], "sectors or months")
    elif "months" in given:
        raise ValueError("either months or sectors may be given, and not both")
    elif "direction_column" not in given:
        raise ValueError("sectors needs direction_column")


def call_text(function: str, given: Given) -> str:
    """For a report's account of how it was made."""
    words = "".join(f", {key}={value!r}" for key, value in given.items() if key != "threads")
    return f"buffered_contours.{function}(...{words})"
