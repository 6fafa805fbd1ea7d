"""A user's functions of the variables: called with arrays, or written out as formulas."""

import inspect
import numbers
from collections.abc import Callable, Sequence
from typing import NoReturn

import numpy as np

from ._types import Floats, Foreign, Function


def _initial(word: str) -> str:
    return {"period": "t", "wind": "u"}.get(word.lower(), word[0].lower())


def _places(function: Function, aliases: Sequence[Sequence[str]], owner: str) -> list[int]:
    """The variable for each argument: by their names if all match, or else in order if that cannot mislead."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return list(range(len(aliases)))
    if any(each.kind == each.VAR_POSITIONAL for each in parameters):
        return list(range(len(aliases)))

    def place_of(word: str) -> int | None:
        exact = [k for k, own in enumerate(aliases) if word in own]
        found = exact or [k for k, own in enumerate(aliases) if word.lower() in map(str.lower, own)]
        return found[0] if len(found) == 1 else None

    words = [each.name for each in parameters if each.default is each.empty and each.kind < each.KEYWORD_ONLY]
    for each in parameters:
        if each.default is not each.empty and (not words or place_of(each.name) is not None):
            raise ValueError(f"{owner}: the argument {each.name} has a default, so it would not be given a variable")
    named = [place_of(each) for each in words]
    if None not in named:
        return [each for each in named if each is not None]
    # As in (t, h) for Hs and T, a first letter can show that the order is wrong.
    letters = [_initial(own[-1]) for own in aliases]
    if len(words) != len(aliases) or any(
        named[k] not in (None, k) or (_initial(each) != letters[k] and _initial(each) in letters)
        for k, each in enumerate(words)
    ):
        raise ValueError(
            f"{owner} takes ({', '.join(words)}), but each argument must be a variable: name them, or take all of "
            f"({', '.join(own[-1] for own in aliases)}) in that order"
        )
    return list(range(len(words)))


def on_arrays(function: str | Function, labels: list[list[str]], owner: str) -> str | Callable[[Floats], Floats]:
    """For the compiled part, which gives an array with a row for each variable. A formula stays as it is."""
    if isinstance(function, str):
        return function
    if not callable(function):
        raise TypeError(f"{owner} is {function!r}, but must be a function or a formula")
    places = _places(function, [(name, symbol) for name, _, symbol in labels], owner)

    def call(points: Floats) -> Floats:
        values = np.asarray(function(*[points[k] for k in places]))
        if values.dtype.kind not in "iuf":
            raise TypeError(f"{owner} must return numbers, but gave {values.dtype}")
        if values.shape == () and (points.shape[1] == 1 or not places):
            values = np.full(points.shape[1], values)
        if values.shape != points.shape[1:]:
            raise ValueError(f"{owner} must return a value for each of {points.shape[1]} points, not {values.shape}")
        return np.ascontiguousarray(values, np.float64)

    return call


_OPERATORS = {"add": "+", "subtract": "-", "multiply": "*", "divide": "/", "power": "^", "float_power": "^"}
_OPERATORS |= {"less": "<", "less_equal": "<=", "greater": ">", "greater_equal": ">=", "equal": "==", "not_equal": "!="}
_OPERATORS |= {"bitwise_and": "&&", "logical_and": "&&", "bitwise_or": "||", "logical_or": "||"}
_PATTERNS = {name: f"({{}} {sign} {{}})" for name, sign in _OPERATORS.items()}
_PATTERNS |= {name: f"{name}({{}})" for name in "exp log log10 sqrt sin cos tan sinh cosh tanh gamma".split()}  # noqa: SIM905
_PATTERNS |= {"negative": "(-{})", "positive": "{}", "square": "({}^2)", "absolute": "abs({})", "arctan": "atan({})"}
_PATTERNS |= {"minimum": "min({}, {})", "maximum": "max({}, {})", "clip": "min(max({}, {}), {})"}
_PATTERNS |= {"where": "({} ? {} : {})", "log1p": "log(1 + {})", "expm1": "(exp({}) - 1)", "cbrt": "({}^(1/3))"}
_PATTERNS |= {"hypot": "sqrt({}^2 + {}^2)"}


class _Formula(np.lib.mixins.NDArrayOperatorsMixin):
    """Stands for a variable, and writes down what is done to it."""

    def __init__(self, text: str) -> None:
        self.text = text

    def _applied(self, name: str, arguments: Sequence[object], keywords: dict[str, object]) -> "_Formula":
        # `out` comes from an operator such as +=, which may as well give a new value.
        if name not in _PATTERNS or keywords.keys() - {"out"} or _PATTERNS[name].count("{}") != len(arguments):
            self._refuse(f"NumPy's {name}" + (" with these arguments" if name in _PATTERNS else ""))
        return _Formula(_PATTERNS[name].format(*map(_text_of, arguments)))

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *arguments: object, **keywords: object) -> "_Formula":
        return self._applied(ufunc.__name__ if method == "__call__" else method, arguments, keywords)

    def __array_function__(
        self, function: Function, types: object, arguments: Sequence[object], keywords: dict[str, object]
    ) -> "_Formula":
        return self._applied(function.__name__, arguments, keywords)

    def _refuse(self, what: str) -> NoReturn:
        raise ValueError(
            f"a parameter's function cannot use {what}; it may use arithmetic, comparisons, and NumPy's exp, log, "
            "log10, sqrt, abs, minimum, maximum, clip, where, sin, cos, tan and their like"
        )

    def __bool__(self) -> bool:
        self._refuse("if, and, or, min or max")

    def __float__(self) -> float:
        self._refuse("float or the math module")

    def __array__(self, *arguments: object, **keywords: object) -> Floats:
        self._refuse("arrays")


def _text_of(value: Foreign) -> str:
    if isinstance(value, _Formula):
        return value.text
    if not isinstance(value, numbers.Real) and np.shape(value) != ():
        raise TypeError(f"a parameter's function must work with single numbers, and not {value!r}")
    return f"({float(value)!r})" if value < 0 else repr(float(value))


def formula_of(function: Function, earlier: Sequence[Sequence[str]], owner: str) -> str:
    """The function is called once. The model then needs no Python, so it is quick and can be saved."""
    return _text_of(function(*[_Formula(earlier[k][-1]) for k in _places(function, earlier, owner)]))
