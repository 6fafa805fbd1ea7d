"""Types that the modules share, and the optional packages."""

from __future__ import annotations

import importlib
import os
import sys
from collections.abc import Callable, Mapping, Sequence
from types import ModuleType
from typing import IO, TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

if TYPE_CHECKING:
    import pandas
    import xarray

Floats: TypeAlias = NDArray[np.float64]
Json: TypeAlias = dict[str, Any]
Path: TypeAlias = str | os.PathLike[str]
File: TypeAlias = Path | IO[bytes] | IO[str]
Function: TypeAlias = Callable[..., ArrayLike]
Data: TypeAlias = "pandas.DataFrame | xarray.Dataset | Mapping[str, ArrayLike] | ArrayLike | File | Sequence[File]"
# An object of an optional package, or one that the compiled part makes.
Foreign: TypeAlias = Any


def optional(package: str, purpose: str) -> ModuleType:
    try:
        return importlib.import_module(package)
    except ImportError as error:
        name = package.partition(".")[0]
        raise ImportError(f"{purpose} needs {name}: pip install {name}") from error


def is_of(value: object, package: str, *classes: str) -> bool:
    """Without importing the package, since a value of its own shows that it is loaded."""
    module = sys.modules.get(package)
    return module is not None and isinstance(value, tuple(getattr(module, each) for each in classes))
