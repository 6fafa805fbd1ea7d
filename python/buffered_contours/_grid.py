"""Design values at every place of a hindcast."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Unpack

from . import _core
from ._datasets import Arrays, described, numbers_in
from ._diagnostics import Diagnostic, warn_of
from ._keywords import GridKeywords, checked
from ._places import Layout, Places
from ._types import Foreign, is_of, optional

if TYPE_CHECKING:
    import xarray


def _with_whole_series(dataset: Foreign, own: list[Hashable]) -> Foreign:
    """Where chunks along time are joined, those of the places are cut to keep their size."""
    dataset = dataset.unify_chunks()
    is_whole = len(dataset.chunksizes[own[0]]) == 1
    return dataset.chunk({each: -1 if each in own else "auto" for each in dataset.dims if each in own or not is_whole})


def _remarks_on(found: Foreign) -> list[Diagnostic]:
    if found["severity"].size and (found["severity"] == "failed").all():
        return [
            Diagnostic("other", "severe", f"every place failed, the first because {found['reason'].values.flat[0]}")
        ]
    count = int((found["severity"] == "severe").sum())
    return [
        Diagnostic(
            "other",
            "severe",
            f"{count} places have a severe diagnostic, and so NaN unless forced; see severity and reason",
        )
    ][:count]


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
        Land, or any place that fails, has NaN and its reason. So has a place that is severe, unless `force=True`.

    If the Dataset is backed by Dask, so is the result, and nothing is read until it is computed. A task takes a chunk
    of places with their whole series, so chunks along time are first joined.
    """
    if not is_of(dataset, "xarray", "Dataset"):
        raise TypeError(f"grid() needs an xarray Dataset, and not {type(dataset).__name__}")
    given = checked("grid", keywords, "data")
    rarity = "return_period" if "return_period" in given else "probability"
    given |= {key: list(dict.fromkeys(given[key])) for key in given.keys() & {rarity, "kind"}}
    kinds = given.get("kind", ["classical", "buffered"])
    layout = Layout(dataset, given)
    module = optional("xarray", "grid()")
    own = layout.own_dimensions
    needed = module.Dataset({f"_{k}": dataset.variables[key].to_base_variable() for k, key in enumerate(layout.needed)})
    is_lazy = any(each.chunks for each in needed.values())
    needed = _with_whole_series(needed, own) if is_lazy else needed
    count = len(layout.chosen)
    sizes = {rarity: len(given[rarity]), "kind": len(kinds), "_highest": count, "_variable": count}
    clocks = [numbers_in(each) if key in layout.clocks else None for key, each in dataset.variables.items()]
    work = Places(
        Arrays("this place", [(str(each), dataset.sizes[each]) for each in own], layout.described(own), clocks),
        [list(dataset.variables).index(key) for key in layout.needed],
        # Dask runs a task on each core already.
        {"threads": int(is_lazy)} | given | {"columns": list(map(str, layout.chosen))},
        tuple(sizes.values()),
    )
    peaks, *remarks = module.apply_ufunc(
        work.study,
        *needed.values(),
        input_core_dims=[[name for name in each.dims if name in own] for each in needed.values()],
        output_core_dims=[list(sizes), [], [], []],
        dask="parallelized",
        output_dtypes=[float, object, object, object],
        dask_gufunc_kwargs={"output_sizes": sizes},
        keep_attrs=False,
    )
    values = _design_values(dataset, layout.chosen, layout.height, peaks)
    values |= dict(zip(("severity", "codes", "reason"), remarks, strict=True))
    found: xarray.Dataset = module.Dataset(values, attrs={"source": f"buffered_contours {_core.version}"})
    found = found.assign_coords({key: each for key, each in dataset.coords.items() if {*each.dims} <= {*found.dims}})
    found = found.assign_coords({rarity: given[rarity], "kind": kinds})
    warn_of([] if is_lazy else _remarks_on(found))
    return found
