"""From DataFrames and arrays to the columns that the library reads. Nothing is cleaned here."""

import numbers
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._types import Floats, Foreign, is_of, optional


class Column(NamedTuple):
    heading: str
    numbers: Floats
    words: list[str]
    is_single_precision: bool = False


class Table(NamedTuple):
    name: str
    columns: list[Column]
    seconds: NDArray[np.int64]


def _array(values: Foreign) -> Foreign:
    """Times are in UTC, and a missing value is NaN, NaT or None."""
    if is_of(values, "pandas", "Series", "Index") or is_of(values, "pandas.api.extensions", "ExtensionArray"):
        pandas = optional("pandas", "a DataFrame")
        series = pandas.Series(getattr(values, "array", values), copy=False)
        if isinstance(series.dtype, pandas.SparseDtype):
            series = series.sparse.to_dense()
        if isinstance(series.dtype, pandas.CategoricalDtype):
            series = pandas.Series(np.asarray(series))
        if isinstance(series.dtype, pandas.PeriodDtype):
            series = series.dt.to_timestamp()
        if series.dtype.kind == "M" and series.dt.tz is not None:
            series = series.dt.tz_convert(None)
        if series.dtype.kind in "mM":
            return series.to_numpy()
        if series.dtype.kind in "biuf":
            is_single = series.dtype.kind == "f" and series.dtype.itemsize == 4
            return series.to_numpy(np.float32 if is_single else np.float64, na_value=np.nan)
        return series.to_numpy(object, na_value=None)
    if np.ma.isMaskedArray(values) and values.dtype.kind in "biuf":
        return np.ma.filled(values if values.dtype.kind == "f" else values.astype(np.float64), np.nan)
    if np.ma.isMaskedArray(values):
        if values.dtype.kind in "mM":
            return values.filled(values.dtype.type("NaT"))
        return np.where(values.mask, np.array(None), values.data)
    if isinstance(values, list | tuple) and any(np.ma.isMaskedArray(each) for each in values):
        return _array(np.ma.array(values))
    return values.toarray() if is_of(values, "scipy.sparse", "spmatrix", "sparray") else np.asarray(values)


def _column(heading: str, values: Foreign) -> Column:
    if values.dtype.kind == "c":
        raise ValueError(f"the column {heading!r} has complex numbers")
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    if values.dtype.kind == "O" and all(each is None or isinstance(each, numbers.Real) for each in values):
        values = values.astype(np.float64)
    if values.dtype.kind in "biuf":
        return Column(heading, np.ascontiguousarray(values, np.float64), [], bool(values.dtype == np.float32))
    words = (each.decode(errors="replace") if isinstance(each, bytes) else each for each in values)
    return Column(heading, np.empty(0), ["" if each is None else str(each) for each in words])


def _table(name: str, named: list[tuple[str, Foreign]], times: Foreign = None) -> Table:
    arrays = [(heading, _array(values)) for heading, values in named]
    for heading, values in arrays:
        if values.ndim != 1:
            raise ValueError(f"{name}: the column {heading!r} has the shape {values.shape}, but must be a plain list")
    stamps = {heading: values for heading, values in arrays if values.dtype.kind == "M"}
    if times is None and len(stamps) > 1:
        raise ValueError(f"{name}: {list(stamps)} all hold times; keep one, or make one the index")
    times = next(iter(stamps.values()), np.empty(0, "M8[s]")) if times is None else _array(times)
    # Times that were worked out in floating point fall just short of the second.
    seconds = (times.astype("M8[ms]") + np.timedelta64(500, "ms")).astype("M8[s]").astype(np.int64)
    return Table(name, [_column(heading, values) for heading, values in arrays if values.dtype.kind != "M"], seconds)


def _heading(label: object) -> str:
    """Two levels of headings are a name and a unit."""
    if isinstance(label, tuple) and len(label) == 2:
        return f"{label[0]} ({label[1]})" if label[1] else str(label[0])
    return "" if label is None else str(label)


def _of_frame(frame: Foreign) -> Table:
    has_header = list(frame.columns) != list(range(frame.shape[1]))
    named = [(_heading(label) if has_header else "", values) for label, values in frame.items()]
    if is_of(frame.index, "pandas", "DatetimeIndex", "PeriodIndex"):
        return _table("the DataFrame", named, frame.index)
    levels = [frame.index.get_level_values(k) for k in range(frame.index.nlevels)]
    # Plain row numbers are not data, and nor is an index that repeats a column.
    kept = [each for each in levels if each.dtype.kind not in "iu" or each.name not in (None, "index")]
    return _table("the DataFrame", [(_heading(each.name), each) for each in kept if each.name not in frame] + named)


def _with_unit(name: object, values: Foreign) -> tuple[str, Foreign]:
    unit = getattr(values, "attrs", {}).get("units")
    return (f"{name} ({unit})" if unit and name and not str(name).endswith(")") else _heading(name)), values


def _aligned(columns: list[Foreign]) -> Foreign:
    """Series are matched by their indexes, which may hold the times. A plain array has no index to be matched by."""
    pandas = optional("pandas", "a Series")
    indexes = [each.index for each in columns if isinstance(each, pandas.Series)]
    if all(each.equals(indexes[0]) for each in indexes):
        if any(np.shape(each) != (len(indexes[0]),) for each in columns):
            raise ValueError("the arrays: the columns must all be plain lists of the same length")
        own = [each if isinstance(each, pandas.Series) else pandas.Series(_array(each), indexes[0]) for each in columns]
        return pandas.concat(own, axis=1, ignore_index=True)
    has_times = {isinstance(each, pandas.DatetimeIndex) for each in indexes}
    if len(indexes) < len(columns) or len(has_times) > 1 or any(each.has_duplicates for each in indexes):
        raise ValueError(
            "the Series have different indexes, and cannot be matched by them: every column must be a Series, and "
            "their indexes must be of one kind, with no label twice"
        )
    if has_times == {True}:
        columns = [each.tz_convert(None) if each.index.tz else each for each in columns]
    return pandas.concat(columns, axis=1, ignore_index=True, sort=False).sort_index()


def table_of(data: Foreign) -> Table:
    """Of a DataFrame, a Series, a dict or a tuple of arrays, or an array with a column for each variable."""
    if is_of(data, "pandas", "DataFrame", "Series"):
        return _of_frame(data.to_frame("value" if data.name is None else data.name) if data.ndim == 1 else data)
    if is_of(data, "xarray", "DataArray"):
        raise TypeError("a DataArray is one variable; give the Dataset, and choose from it with columns=")
    if is_of(data, "scipy.sparse", "spmatrix", "sparray"):
        data = _array(data)
    if isinstance(data, np.ndarray) and data.dtype.names:
        data = {name: data[name] for name in data.dtype.names}
    if not isinstance(data, Mapping | Sequence | np.ndarray) or isinstance(data, bytes):
        raise TypeError(f"the data must be a DataFrame, a Dataset, arrays or a path, and not {type(data).__name__}")
    if isinstance(data, Mapping):
        named = [_with_unit(name, values) for name, values in data.items()]
    elif isinstance(data, Sequence) and data and all(np.ndim(each) == 1 and len(each) > len(data) for each in data):
        named = [_with_unit(getattr(each, "name", None), each) for each in data]
    else:
        rows = _array(data)
        if rows.ndim != 2 or rows.shape[0] < rows.shape[1]:
            raise ValueError(f"the array has the shape {rows.shape}, but must have a row for each sea state")
        named = [("", each) for each in rows.T]
    own = [each.to_series() if is_of(each, "xarray", "DataArray") and each.ndim == 1 else each for _, each in named]
    if not any(is_of(each, "pandas", "Series") for each in own):
        return _table("the arrays", named)
    headings = [heading for heading, _ in named]
    frame = _aligned(own)
    return _of_frame(frame.set_axis(headings, axis=1) if all(headings) else frame)
