"""What a user should know of a result."""

import warnings
from collections.abc import Iterable
from typing import NamedTuple

from ._types import Json


class Diagnostic(NamedTuple):
    """Test its `code`, which never changes. Its `severity` is "note", "warning" or "severe"."""

    code: str
    severity: str
    message: str


class DiagnosticWarning(UserWarning):
    """A result is less certain than usual. Its `code` says why."""

    def __init__(self, message: str, code: str = "other") -> None:
        super().__init__(message, code)
        self.code = code

    def __str__(self) -> str:
        return f"{self.args[0]} [{self.code}]"


class SevereWarning(DiagnosticWarning):
    """Do not design from this result. `warnings.simplefilter("error", SevereWarning)` raises it."""


def diagnostics_in(entry: Json) -> list[Diagnostic]:
    return [Diagnostic(**each) for each in entry["diagnostics"]]


def warn_of(diagnostics: Iterable[Diagnostic]) -> None:
    """For a public function to call, so that the warning points to the user's line."""
    for code, severity, message in diagnostics:
        if severity != "note":
            warnings.warn((SevereWarning if severity == "severe" else DiagnosticWarning)(message, code), stacklevel=3)
