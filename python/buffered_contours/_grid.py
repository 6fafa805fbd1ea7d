"""Design values at every place of a hindcast."""

from __future__ import annotations

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, NamedTuple, Unpack

import numpy as np

from . import _core
from ._datasets import Arrays, Described, described, holds_times, numbers_in
from ._diagnostics import Diagnostic, warn_of
from ._keywords import Given, GridKeywords, check_request, checked
from ._types import Floats, Foreign, is_of, optional

if TYPE_CHECKING:
    import xarray


class _Places(NamedTuple):
    """Studies each place of a block. It pickles, so that it can go to a cluster's workers."""

    variables: list[Described]
    # The values of those variables that come after the block's, and are the same everywhere.
    shared: list[Floats]
    time: tuple[str, int]
    given: Given
    # Of one place's result: the return period, the kind, the variable that is highest, and the variable.
    shape: tuple[int, ...]

    def __call__(self, *blocks: Foreign) -> tuple[Foreign, ...]:
        blocks = tuple(np.broadcast_arrays(*blocks))
        places = blocks[0].shape[:-1]
        peaks = np.full((*places, *self.shape), np.nan)
        severity, codes, reason = (np.full(places, "", object) for _ in range(3))
        for place in np.ndindex(places):
            series = Arrays("this place", [self.time], self.variables, [each[place] for each in blocks] + self.shared)
            try:
                study = _core.contours(_core.read_record([series], self.given), self.given)
                peaks[place] = np.reshape(study.peaks(), self.shape)
            except (ValueError, RuntimeError, ArithmeticError, LookupError) as error:
                severity[place], reason[place] = "failed", str(error).removeprefix("this place: ")
                continue
            found = [Diagnostic(*each) for each in study.diagnostics() if each[1] != "note"]
            worst = [each for each in found if each.severity == "severe"] or found
            severity[place], reason[place] = (worst[0].severity, worst[0].message) if worst else ("none", "")
            codes[place] = " ".join(dict.fromkeys(each.code for each in found))
        return peaks, severity, codes, reason


def _time_of(dataset: Foreign) -> tuple[Hashable, list[Hashable]]:
    """The longest dimension that has times, and the variables that give those."""
    lists = {key: each for key, each in dataset.variables.items() if each.ndim == 1 and holds_times(each)}
    found = [each.dims[0] for each in lists.values()] or [each for each in dataset.dims if "time" in str(each).lower()]
    if not found:
        raise ValueError(f"the Dataset has no dimension of time among {list(dataset.dims)}")
    time = max(found, key=dataset.sizes.get)
    return time, [key for key, each in lists.items() if each.dims == (time,)]


def _chosen(dataset: Foreign, candidates: list[Hashable], given: Given) -> tuple[list[Hashable], int]:
    """The variables, and the wave height's place among them. The library chooses on stand-in values, loading none."""
    variables = [described(key, dataset.variables[key], [0]) for key in candidates]
    naming = ("units", "standard_name", "long_name")
    variables = [
        each._replace(type="float64", attributes=[own for own in each.attributes if own.name in naming])
        for each in variables
    ]
    series = Arrays("the Dataset", [("time", 3)], variables, [np.array([1.0, 2.0, 3.0])] * len(variables))
    record = _core.read_record(
        [series], {"ignore_times": True} | {key: given[key] for key in given.keys() & {"columns"}}
    )
    _core.check_options(given, record)

    def key_of(label: str) -> Hashable:
        # The library may have added a symbol in brackets, or taken off a unit.
        bare = [re.sub(r"\s*[(\[].*", "", each) for each in (label, *map(str, candidates))]
        exact = [key for key in candidates if str(key) == label]
        return exact[0] if exact else candidates[bare.index(bare[0], 1) - 1]

    return [key_of(name) for name, _, _ in record.labels()], record.height()


def _design_values(dataset: Foreign, chosen: list[Hashable], height: int, peaks: Foreign) -> dict[str, Foreign]:
    found = {}
    for k, key in enumerate(chosen):
        unit = {each.name: each.words for each in described(key, dataset.variables[key], []).attributes}.get("units")
        own = {f"{key}_max": (k, f"highest {key} on the contour")}
        own |= {} if k == height else {f"{key}_at_peak": (height, f"{key} where {chosen[height]} is highest")}
        for name, (highest, meaning) in own.items():
            found[name] = peaks.isel(_highest=highest, _variable=k)
            found[name].attrs = {"long_name": meaning} | ({"units": unit} if unit else {})
    return found


def grid(dataset: xarray.Dataset, /, **keywords: Unpack[GridKeywords]) -> xarray.Dataset:
    """Finds design values at every place of a Dataset of time by place: `grid(hindcast, return_period=[1, 50])`.

    Each place is read, fitted and checked as by `contours`, whose keywords for reading, fitting and the method apply.
    The result has the places' dimensions, then `return_period` (or `probability`) and `kind`, and these variables:

    NAME_max
        For each variable, its highest value on the contour.
    NAME_at_peak
        For each but the wave height, its value where the wave height is highest.
    severity, codes, reason
        For each place: "none", "warning", "severe" or "failed"; the codes of its warnings; and the worst one's message.
        Land, or any place that fails, has NaN and its reason. Do not design from a place that is severe.

    If the Dataset is backed by Dask, so is the result, and nothing is read until it is computed. A task takes a chunk
    of places with their whole series, so chunks along time are first joined.
    """
    if not is_of(dataset, "xarray", "Dataset"):
        raise TypeError(f"grid() needs an xarray Dataset, and not {type(dataset).__name__}")
    given = checked("grid", keywords, GridKeywords)
    check_request(given)
    rarity = "return_period" if "return_period" in given else "probability"
    given.setdefault("kind", ["classical", "buffered"])
    given |= {key: list(dict.fromkeys(given[key])) for key in (rarity, "kind")}
    time, clocks = _time_of(dataset)
    candidates = [key for key, each in dataset.data_vars.items() if time in each.dims and each.dtype.kind in "biufm"]
    chosen, height = _chosen(dataset, [key for key in candidates if key not in clocks], given)

    def is_beside(key: Hashable) -> bool:
        is_tested = re.sub(r"[\W_]", "", str(key).lower()) in re.sub(r"[\W_]", "", given.get("where", "").lower())
        is_flag = "flag_meanings" in dataset[key].attrs or re.search("flag|qc|qual", str(key), re.IGNORECASE)
        return key not in chosen and bool(is_tested or is_flag) and {*dataset[key].dims} <= {*dataset[chosen].dims}

    needed = dataset[chosen + [key for key in candidates if is_beside(key)]]
    is_lazy = any(each.chunks for each in needed.data_vars.values())
    if is_lazy:
        needed = needed.unify_chunks()
        is_whole = len(needed.chunksizes[time]) == 1
        needed = needed.chunk({time: -1} | ({} if is_whole else {each: "auto" for each in needed.dims if each != time}))
    sizes = {rarity: len(given[rarity]), "kind": len(given["kind"]), "_highest": len(chosen), "_variable": len(chosen)}
    work = _Places(
        [
            described(key, dataset.variables[key], [0])._replace(chunk_lengths=[])
            for key in [*needed.data_vars, *clocks]
        ],
        [numbers_in(dataset.variables[key]) for key in clocks],
        (str(time), dataset.sizes[time]),
        # Dask runs a task on each core already.
        {"threads": int(is_lazy)} | given | {"columns": [str(key) for key in chosen]},
        tuple(sizes.values()),
    )
    module = optional("xarray", "grid()")
    peaks, *remarks = module.apply_ufunc(
        work.__call__,
        *needed.data_vars.values(),
        input_core_dims=[[time]] * len(needed.data_vars),
        output_core_dims=[list(sizes), [], [], []],
        dask="parallelized",
        output_dtypes=[float, object, object, object],
        dask_gufunc_kwargs={"output_sizes": sizes},
        keep_attrs=False,
    )
    values = _design_values(dataset, chosen, height, peaks) | dict(
        zip(("severity", "codes", "reason"), remarks, strict=True)
    )
    found: xarray.Dataset = module.Dataset(values, attrs={"source": f"buffered_contours {_core.version}"})
    found = found.assign_coords({key: each for key, each in needed.coords.items() if time not in each.dims})
    found = found.assign_coords({rarity: given[rarity], "kind": given["kind"]})
    if not is_lazy and (count := int((found["severity"] == "severe").sum())):
        warn_of([Diagnostic("other", "severe", f"{count} places have a severe diagnostic; see severity and reason")])
    return found
