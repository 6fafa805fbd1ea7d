"""What a user should know of a result."""

import re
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
    """Do not design from this result, which was forced, or a design fails its check."""


class SevereError(ValueError):
    """Raised in place of a result that may be wrong, unless `force=True`. `diagnostics` has all that were found."""

    def __init__(self, message: str, diagnostics: Iterable[tuple[str, str, str]] = ()) -> None:
        self.diagnostics = [Diagnostic(*each) for each in diagnostics]
        super().__init__(message, self.diagnostics)

    def __str__(self) -> str:
        message = re.sub(r"(?<= )--([a-z-]+)", lambda flag: flag[1].replace("-", "_") + "=", self.args[0])
        return message + "\n  To see it all the same, marked as forced, add force=True."


def diagnostics_in(entry: Json) -> list[Diagnostic]:
    return [Diagnostic(**each) for each in entry["diagnostics"]]


def warn_of(diagnostics: Iterable[Diagnostic]) -> None:
    """For a public function to call, so that the warning points to the user's line."""
    for code, severity, message in diagnostics:
        if severity != "note":
            warnings.warn((SevereWarning if severity == "severe" else DiagnosticWarning)(message, code), stacklevel=3)
