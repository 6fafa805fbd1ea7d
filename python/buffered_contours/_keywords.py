"""The keywords of the public functions: bcontour's flags, with underscores.

The compiled part has the table of options. The classes here repeat their names for type checkers alone.
"""

import difflib
import functools
import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping
from typing import Any, Required, TypeAlias, TypedDict

import numpy as np

from . import _core
from ._types import Foreign

Numbers: TypeAlias = float | Iterable[float]
Words: TypeAlias = str | Iterable[str]
Pair: TypeAlias = tuple[float, float]
Given: TypeAlias = dict[str, Any]


class Common(TypedDict, total=False):
    state_hours: float | None
    threads: int | None
    seed: int | None
    force: bool | None


class Request(Common, total=False):
    return_period: Numbers | None
    probability: Numbers | None
    kind: Words | None


class SeriesKeywords(TypedDict, total=False):
    columns: Words | None
    where: str | None
    ignore_times: bool | None
    drop_spikes: bool | None
    keep_spikes: bool | None
    keep_flagged: bool | None


class ReadingKeywords(SeriesKeywords, total=False):
    names: Words | None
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


class SpectrumKeywords(TypedDict, total=False):
    spectrum: str | None
    gamma: float | None
    period_kind: str | None


class DesignBasisKeywords(SpectrumKeywords, total=False):
    months: bool | None
    sectors: int | None
    direction_column: str | None
    sector_rule: str | None
    depth: float | None
    crests: str | None
    hub_height: float | None
    hub_minutes: float | None
    wind_height: float | None
    wind_minutes: float | None
    wind_profile: str | None
    wind_exponent: float | None


class ContourKeywords(MethodKeywords, ReadingKeywords, StormKeywords, DesignBasisKeywords, total=False):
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
    title: str | None


class ExtremesKeywords(Common, ReadingKeywords, StormKeywords, DesignBasisKeywords, total=False):
    return_period: Numbers | None
    probability: Numbers | None
    confidence: float | None
    annual_maxima: bool | None
    title: str | None


class ResponseKeywords(MethodKeywords, ReadingKeywords, SpectrumKeywords, total=False):
    rao_column: str | None
    response_column: str | None
    confidence: float | None
    steepness: str | float | None
    title: str | None


class PlanKeywords(Common, ReadingKeywords, RecipeKeywords, total=False):
    runs: Required[int]
    return_period: Numbers | None
    probability: Numbers | None
    response_column: str | None
    steepness: str | float | None


class ReliabilityKeywords(Request, total=False):
    target_error: float | None
    max_evaluations: int | None
    failure_point: Numbers | None
    title: str | None


class AuditKeywords(Request, total=False):
    columns: Words | None
    decimal: str | None
    title: str | None


class GridKeywords(MethodKeywords, SeriesKeywords, StormKeywords, total=False):
    counts: str | None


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


_FORMS: dict[str, tuple[str, Callable[[Foreign], object]]] = {
    "number": ("a number", _number),
    "whole": ("a whole number from zero", _whole),
    "toggle": ("True or False", lambda value: bool(_only(value, bool, np.bool_))),
    "word": ("a string", lambda value: _only(value, str)),
    "word or number": ("a name or a number", lambda value: value if isinstance(value, str) else _number(value)),
    "numbers": ("one or more numbers", lambda value: _several(value, _number)),
    "words": ("one or more strings", lambda value: _several(value, lambda item: _only(item, str))),
    "pair": ("two numbers", _pair),
    "assignments": (
        "a dict of names and numbers",
        lambda value: {_only(key, str): _number(each) for key, each in _only(value, Mapping).items()},
    ),
}


@functools.cache
def _forms(command: str) -> dict[str, str]:
    return dict(_core.keywords_of(command))


def checked(function: str, keywords: Mapping[str, object], *inputs: str) -> Given:
    """In plain types, and without those that are None or False. `inputs` are the options that were given as objects."""
    command = "contour" if function == "contours" else function
    forms = _forms(command)
    given: Given = {}
    for key, value in keywords.items():
        if key not in forms:
            nearest = "".join(
                f"; did you mean {each!r}?"
                for each in difflib.get_close_matches(key, [] if key in _forms("contour") else forms, 1)
            )
            raise TypeError(f"{function}() got an unexpected keyword argument {key!r}{nearest}")
        if value is None:
            continue
        form, convert = _FORMS[forms[key]]
        try:
            given[key] = convert(value)
        except (TypeError, ValueError) as error:
            kind = TypeError if isinstance(error, TypeError) else ValueError
            raise kind(f"{key} is {value!r}, but must be {form}") from None
    if "where" in given:
        # pandas spells these so. A quoted word is left alone.
        signs = {"and": "&&", "&": "&&", "or": "||", "|": "||"}
        pattern = r"""'[^']*'|"[^"]*"|&&|\|\||[&|]|\b(and|or)\b"""
        given["where"] = re.sub(pattern, lambda match: signs.get(match[0], match[0]), given["where"])
    given = {key: value for key, value in given.items() if value is not False}
    _core.check_keywords(command, given, list(inputs))
    return given


def call_text(function: str, given: Given) -> str:
    """For a report's account of how it was made."""
    words = "".join(f", {key}={value!r}" for key, value in given.items() if key != "threads")
    return f"buffered_contours.{function}(...{words})"
