"""From an xarray Dataset to the arrays and attributes that the library reads by the CF conventions."""

import os
from typing import NamedTuple

import numpy as np

from ._types import Floats, Foreign, optional

_SINCE_1970 = "seconds since 1970-01-01 00:00:00"


class Attribute(NamedTuple):
    name: str
    type: str
    words: str
    numbers: list[float]


class Described(NamedTuple):
    name: str
    type: str
    dimensions: list[int]
    chunk_lengths: list[int]
    attributes: list[Attribute]


class Arrays(NamedTuple):
    name: str
    dimensions: list[tuple[str, int]]
    variables: list[Described]
    # One for each variable. Only what is asked for is loaded.
    data: list[Foreign]

    def block(self, place: int, start: list[int], count: list[int]) -> Floats:
        where = tuple(slice(first, first + length) for first, length in zip(start, count, strict=True))
        return numbers_in(self.data[place][where])


def _calendar_of(variable: Foreign) -> str | None:
    """That of a climate model's dates, which xarray keeps as objects."""
    is_list = variable.dtype.kind == "O" and variable.ndim == 1 and variable.size > 0
    return getattr(variable.values[0], "calendar", None) if is_list else None


def holds_times(variable: Foreign) -> bool:
    return variable.dtype.kind == "M" or bool(_calendar_of(variable)) or " since " in str(variable.attrs.get("units"))


def numbers_in(block: Foreign) -> Floats:
    values = np.asarray(block)
    if values.dtype.kind == "O" and hasattr(values.flat[0], "calendar"):
        values = optional("cftime", "a model's calendar").date2num(values, _SINCE_1970, values.flat[0].calendar)
    elif values.dtype.kind == "O":
        values = optional("pandas", "a time zone").to_datetime(values, utc=True).tz_convert(None).to_numpy()
    if values.dtype.kind == "M":
        values = values - np.datetime64("1970-01-01")
    if values.dtype.kind == "m":
        values = values / np.timedelta64(1, "s")
    return np.ascontiguousarray(values, np.float64).ravel()


def _attribute(name: object, value: object) -> Attribute:
    values = np.atleast_1d(np.asarray(value, object if isinstance(value, dict) else None)).ravel()
    if values.dtype.kind in "iuf":
        return Attribute(str(name), values.dtype.name, "", values.astype(np.float64).tolist())
    words = (each.decode(errors="replace") if isinstance(each, bytes) else str(each) for each in values.tolist())
    return Attribute(str(name), "", " ".join(words), [])


def _unpacked_range(variable: Foreign) -> dict[str, Floats]:
    """xarray unpacks the values, but leaves their valid range in stored numbers."""
    if not {"scale_factor", "add_offset"} & variable.encoding.keys():
        return {}
    scale, offset = float(variable.encoding.get("scale_factor", 1)), float(variable.encoding.get("add_offset", 0))
    # Half a step keeps a value at the limit inside it, whatever the rounding.
    margins = {"valid_min": [-0.5], "valid_max": [0.5], "valid_range": [-0.5, 0.5]}
    stored = {key: np.atleast_1d(variable.attrs[key]) for key in margins if key in variable.attrs}
    return {
        key: (each + np.array(margins[key])) * scale + offset for key, each in stored.items() if each.dtype.kind in "iu"
    }


def _stale_range(variable: Foreign) -> set[str]:
    """After `where` or `resample`, real numbers may keep a range in whole stored ones, whose packing is forgotten."""
    is_known = {"scale_factor", "add_offset", "dtype"} & variable.encoding.keys()
    keys = {"valid_min", "valid_max", "valid_range"} & variable.attrs.keys()
    is_whole = {key for key in keys if np.asarray(variable.attrs[key]).dtype.kind in "iu"}
    return set() if is_known or variable.dtype.kind != "f" else is_whole


def described(name: object, variable: Foreign, dimensions: list[int]) -> Described:
    stale = _stale_range(variable)
    attributes = {key: each for key, each in variable.attrs.items() if key not in stale} | _unpacked_range(variable)
    kind, stored = variable.dtype.kind, variable.dtype.name
    if kind == "M" or _calendar_of(variable):
        attributes |= {"units": _SINCE_1970, "calendar": _calendar_of(variable) or "proleptic_gregorian"}
    elif kind == "m":
        attributes["units"] = "s"
    if kind in "bmM" or stored == "float16" or _calendar_of(variable):
        stored = "float64"
    chunks = [each[0] for each in variable.chunks] if variable.chunks else variable.encoding.get("chunksizes") or []
    return Described(
        str(name),
        stored,
        dimensions,
        list(chunks) if len(chunks) == len(dimensions) else [],
        [_attribute(key, value) for key, value in attributes.items()],
    )


def arrays_of(dataset: Foreign, name: str = "the Dataset") -> Arrays:
    order = list(dataset.sizes)
    return Arrays(
        name,
        [(str(each), size) for each, size in dataset.sizes.items()],
        [described(key, each, [order.index(own) for own in each.dims]) for key, each in dataset.variables.items()],
        list(dataset.variables.values()),
    )


def open_netcdf(path: str, is_classic: bool) -> Foreign:
    """With nothing decoded, since the library does that."""
    xarray = optional("xarray", "a NetCDF file")
    if not {"netcdf4", "h5netcdf", "scipy" if is_classic else ""} & xarray.backends.list_engines().keys():
        optional("netCDF4", "a NetCDF file")
    # An absolute path is never taken for a URL.
    dataset = xarray.open_dataset(os.path.realpath(path), decode_cf=False)
    # netCDF-C gives zeros for whatever a classic file lacks.
    if is_classic and os.path.getsize(path) < dataset.nbytes:
        dataset.close()
        raise ValueError(f"{path}: the NetCDF file is cut short")
    return dataset
