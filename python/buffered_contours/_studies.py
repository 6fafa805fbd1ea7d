"""The public functions that run one study."""

from __future__ import annotations

import contextlib
import functools
import numbers
import os
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Unpack, cast

import numpy as np

from . import _core
from ._checks import Audit, Reliability
from ._contour import Contour
from ._diagnostics import Diagnostic, warn_of
from ._extremes import Extremes
from ._files import files_behind
from ._functions import on_arrays
from ._keywords import (
    AuditKeywords,
    ContourKeywords,
    ExtremesKeywords,
    FitKeywords,
    Given,
    Pair,
    PlanKeywords,
    ReliabilityKeywords,
    ResponseKeywords,
    call_text,
    checked,
)
from ._model import Model, model_from, read_model
from ._sources import Text, is_file, opened_table, read_record
from ._study import Study
from ._tables import Table, table_of
from ._types import Data, Floats, Foreign, Function, Path, is_of

if TYPE_CHECKING:
    import pandas


def _model_of(model: Model | Path, given: Given) -> _core.Model:
    if not isinstance(model, Model | str | os.PathLike):
        raise TypeError(f"a Model or a model file is needed, and not {type(model).__name__}; fit() makes one from data")
    compiled = (model if isinstance(model, Model) else read_model(model))._compiled
    return compiled.with_state_hours(given["state_hours"]) if "state_hours" in given else compiled


def _input_of(source: Model | Data) -> str:
    is_model_file = isinstance(source, str | os.PathLike) and str(source).lower().endswith(".toml")
    return "model" if isinstance(source, Model) or is_model_file else "data"


def _sea_of(source: Model | Data, given: Given) -> _core.Record | _core.Model:
    if _input_of(source) == "data":
        return read_record(source, given)
    return _model_of(source if isinstance(source, Model) else str(source), given)


def _with_files(source: Foreign) -> tuple[Foreign, tuple[str, ...]]:
    """An iterator of files can be gone through only once."""
    source = list(source) if isinstance(source, Iterator) and not is_file(source) else source
    return source, source._sources if isinstance(source, Model) else files_behind(source)


def contours(source: Model | Data, /, **keywords: Unpack[ContourKeywords]) -> Study:
    """Finds environmental contours: `contours(frame, return_period=[1, 50])`.

    The source is a Model, a model file (.toml), or a record, which is then fitted and checked. A record is a DataFrame,
    an xarray Dataset, a dict of arrays, an array with a column for each variable, a file, or a list of files. A heading
    may give a unit, as in "Hs (m)". Rows may be missing, repeated or out of order, and the result says so.

    return_period or probability
        In years, or for one sea state. One or several.
    kind
        One or several of "classical", "buffered", "valid", "iform", "isorm", "highest-density", "buffered-iform", "and"
        and "or". The default is the first two.
    counts
        "states" or "storms": what the return period counts in a record. `design_values` has both.
    columns
        The variables, by their headings. The default is the wave height and the period.
    state_hours
        The duration of a sea state, if the record has no times.
    method
        "auto", "quadrature", "importance" or "monte-carlo". "storms" and "empirical" fit no model.
    resamples, confidence, block_days
        Any of them adds confidence bands. Only a recipe with parameters is resampled, usually 200 times.
    months, sectors and direction_column, sector_rule
        The results of each month and each direction too. The rule is "plain", "equal-risk" or "norsok".
    depth, crests, spectrum, gamma, period_kind
        The highest wave and crest at this depth in metres, as `single_waves`. The crests are "long" or "short".
    hub_height, hub_minutes, wind_height, wind_minutes, wind_profile, wind_exponent
        The height and the averaging time of a turbine's winds, and of the record's. The profile is "power-law" or
        "froya".
    design_points, at_periods, at_heights, steepness, at_winds
        Further design sea states, and a wind turbine's. They are cut at the site's own steepness, unless `steepness`
        is a number, "dnv", "dnv-tz", "dnv-tp" or "none".
    names, where, at, drop_spikes, keep_spikes, keep_flagged, ignore_times, decimal, date_order, weights, years
        For reading, as in `where="flag != 9"` and `at=(latitude, longitude)`.
    recipe, marginal_fit, dependence_fit, fix, storm_hours, storm_share, storm_shape
        For the fit, and for the tail of the storms.
    force
        A result with a severe diagnostic raises SevereError. With `force=True` it is given, and marked in every output.
    directions, tolerance, samples, seed, a_factor, inflate, threads, title
        As bcontour's flags of the same names.
    """
    given = checked("contours", keywords, _input_of(source))
    source, files = _with_files(source)
    sea = _sea_of(source, given)
    given["command"] = call_text("contours", given)
    found = Study(_core.contours(sea, given), files)
    found._run_for_report = functools.partial(_core.contours, sea, given | {"report": "-"})
    warn_of(found.diagnostics)
    return found


def fit(data: Data, /, **keywords: Unpack[FitKeywords]) -> Model:
    """Fits a joint model to a record, and checks it. The keywords for reading and fitting are those of `contours`."""
    given = checked("fit", keywords, "data")
    data, files = _with_files(data)
    found = _core.fit(read_record(data, given), given | {"command": call_text("fit", given)})
    diagnostics = [Diagnostic(*each) for each in found.diagnostics()]
    model = model_from(found.model_file(), "the fitted model", diagnostics, files)
    warn_of(model.diagnostics)
    return model


def extremes(source: Model | Data, /, **keywords: Unpack[ExtremesKeywords]) -> Extremes:
    """Finds each variable's return values: `extremes(frame, return_period=[1, 10, 50])`.

    They are by sea states, by storms and by annual maxima, with buffered values and bands. The source is as for
    `contours`, but it may have one variable, such as a pandas Series. A model gives the values by states alone.

    annual_maxima
        Each row is one year's maximum. Rows whose times are about a year apart are taken so without this.
    confidence
        Of the bands. The default is 0.9.

    The other keywords are those of `contours`.
    """
    given = checked("extremes", keywords, _input_of(source))
    if is_of(source, "xarray", "DataArray"):
        source = cast(Foreign, source).to_dataset(name=getattr(source, "name", None) or "value")
    elif (isinstance(source, np.ndarray) and source.ndim == 1 and not source.dtype.names) or (
        isinstance(source, list | tuple) and all(isinstance(each, numbers.Real) for each in source)
    ):
        source = {"value": source}
    found = Extremes(_core.extremes(_sea_of(source, given | {"any_columns": True}), given))
    warn_of(found.diagnostics)
    return found


def response(
    source: Model | Data,
    /,
    *,
    rao: Data | None = None,
    sd: str | Function | None = None,
    crossing_period: str | Function | None = None,
    results: Data | None = None,
    **keywords: Unpack[ResponseKeywords],
) -> Study:
    """Finds a structure's long-term extreme response: `response(model, rao="heave.csv", return_period=100)`.

    The result has `responses`, and the contours with their `critical_states`. Give one of these:

    rao
        A file or a table. Its first column is headed "frequency (rad/s)", "frequency (Hz)" or "period (s)", and its
        second, or `rao_column`, is the amplitude.
        `spectrum` is "pierson-moskowitz", or "jonswap" with `gamma`. `period_kind` is "tz",
        "tp" or "te", and is needed if the period's name does not tell.
    sd and crossing_period
        The response's standard deviation, and its seconds between up-crossings. Each is a formula or a function of the
        variables, as for `reliability`. A formula is much quicker.
    results
        A simulator's runs, as a file or a table: the rows of `plan`, with each run's largest response in
        `response_column`, which is "response" unless given. The values then have bands, of the given `confidence`.

    The source and the other keywords are those of `contours`.
    """
    laws = {"rao": rao, "sd": sd, "crossing_period": crossing_period, "results": results}
    if results is not None and keywords.get("response_column") is None:
        keywords["response_column"] = "response"
    given = checked("response", keywords, _input_of(source), *(key for key in laws if laws[key] is not None))
    source, files = _with_files(source)
    sea = _sea_of(source, given)
    given["command"] = call_text("response", given)
    law: list[Text | Table | str | Callable[[Floats], Floats]]
    with contextlib.ExitStack() as stack:
        if results is not None:
            compiled = _core.response_from_runs(sea, stack.enter_context(opened_table(results)), given)
        else:
            if sd is None or crossing_period is None:
                law = [stack.enter_context(opened_table(rao))]
            else:
                law = [on_arrays(sd, sea.labels(), "sd"), on_arrays(crossing_period, sea.labels(), "crossing_period")]
            compiled = _core.response(sea, law, {"threads": int(any(map(callable, law)))} | given)
    found = Study(compiled, files + files_behind(rao) + files_behind(results))
    warn_of(found.diagnostics)
    return found


def _planned(source: Model | Data, results: Data | None, simulator: Function | None, keywords: PlanKeywords) -> Study:
    if keywords.get("runs") is None:
        raise TypeError("runs is needed: how many sea states to run")
    if results is not None and keywords.get("response_column") is None:
        keywords["response_column"] = "response"
    given = checked("plan", keywords, _input_of(source), *([] if results is None else ["results"]))
    sea = _sea_of(source, given)
    function = None if simulator is None else on_arrays(simulator, sea.labels(), "the simulator")
    with contextlib.nullcontext() if results is None else opened_table(results) as table:
        return Study(_core.plan(sea, table, function, given))


def plan(source: Model | Data, /, *, results: Data | None = None, **keywords: Unpack[PlanKeywords]) -> pandas.DataFrame:
    """Chooses the sea states in which to run a simulator: `plan(model, return_period=50, runs=80)`.

    Add a column "response" with each run's largest response. Give all the runs so far as `results`, here for the next
    round or to `response`. The source and the other keywords are those of `contours`.
    """
    found = _planned(source, results, None, keywords)
    warn_of(found.diagnostics)
    return found._frame([each["state"] for each in found._json["plan"]], found._headings)


def run_simulator(source: Model | Data, simulator: Function, /, **keywords: Unpack[PlanKeywords]) -> pandas.DataFrame:
    """Plans and runs four rounds: `run_simulator(model, simulator, return_period=50, runs=200)`.

    The simulator takes an array for each variable, as for `reliability`, with a whole round in it. It returns each
    run's largest response, or NaN for a run that failed. Give the table to `response` as its `results`.
    """
    if not callable(simulator):
        raise TypeError(f"the simulator is {simulator!r}, but must be a function")
    found = _planned(source, None, simulator, keywords)
    warn_of(found.diagnostics)
    return found.runs


def reliability(
    model: Model | Path,
    performance: str | Function,
    /,
    *,
    solve: Mapping[str, Pair] | None = None,
    **keywords: Unpack[ReliabilityKeywords],
) -> Reliability:
    """Finds a design's failure probabilities: `reliability(model, lambda hs, t: hs * t - 55)`.

    The performance function g is above zero where the structure fails. It takes an array for each variable, by name or
    in order, and returns an array. It may be a formula instead, such as "Hs * T - 55". It is called from this thread
    alone unless `threads` is given, and whatever it raises comes back unchanged.

    return_period or probability, and kind
        The design is then checked on those contours too.
    target_error, max_evaluations
        The standard error to stop at, as a fraction of each probability, and the most points at which g is evaluated.
    failure_point
        A state in which the structure is known to fail, such as a narrow resonance.
    solve
        A quantity of the design and its range, as {"crest": (5, 60)}. g then takes that quantity too, and `solved` has
        the values at which each failure probability is Pe. The other results are at the last buffered value.
    """
    given = checked("reliability", keywords, *([] if solve is None else ["solve"]))
    compiled = _model_of(model, given)
    labels = compiled.labels()
    if solve is not None:
        if not isinstance(solve, Mapping) or [np.shape(each) for each in solve.values()] != [(2,)]:
            raise TypeError(f'solve is {solve!r}, but must be one name and its range, as {{"crest": (5, 60)}}')
        ((name, (low, high)),) = solve.items()
        given["solve"] = f"{name}={float(low)!r},{float(high)!r}"
        labels.append([name, "", name])
    function = on_arrays(performance, labels, "the performance function")
    title = performance if isinstance(performance, str) else getattr(performance, "__name__", "g")
    defaults = {"threads": int(callable(function)), "performance": title}
    found = Reliability(_core.reliability(compiled, function, defaults | given))
    warn_of(found.diagnostics)
    return found


def audit(model: Model | Path, contour: Contour | Data, /, **keywords: Unpack[AuditKeywords]) -> Audit:
    """Finds what any program's contour guarantees under a model: its true return period.

    The contour is a Contour, or boundary points in order as an array, a table or a file. `columns` says which columns
    are the model's variables. `kind`, and `return_period` or `probability`, choose from a file of several contours.
    """
    given = checked("audit", keywords)
    if isinstance(contour, Study):
        raise TypeError("an audit is of one contour: give study.contours[0], and not the study")
    compiled = _model_of(model, given)
    with contextlib.ExitStack() as stack:
        points = (
            table_of(contour._columns()) if isinstance(contour, Contour) else stack.enter_context(opened_table(contour))
        )
        if isinstance(points, Table) and not any(each.heading for each in points.columns):
            # A bare array is in the model's order.
            given = {"columns": [str(k + 1) for k in range(len(points.columns))]} | given
        found = Audit(_core.audit(compiled, points, given))
    warn_of(found.diagnostics)
    return found
