"""Every name and keyword of the Python package, and results as they were pickled."""

import pickle
from pathlib import Path
from statistics import NormalDist

import pandas as pd
import pytest

import buffered_contours as bc

STORED = Path(__file__).parent / "stored"
BETA = NormalDist().inv_cdf(0.999)
RESULT = "diagnostics plot to_dict units variables "
MEMBERS = {
    bc.Study: RESULT
    + (
        "composite_return_periods contours critical_states design_states groups model responses "
        "states wind_states write_report"
    ),
    bc.Reliability: RESULT
    + (
        "buffered_failure_probability buffered_failure_probability_error design_checks design_point"
        " failure_probability failure_probability_error return_period"
    ),
    bc.Audit: RESULT
    + "buffered_exceedance_probability exceedance_probability half_spaces place return_period upper_bound",
    bc.Contour: (
        "band diagnostics directions exceedance_probability kind level_errors levels plot "
        "return_period to_frame vertices"
    ),
    bc.Group: "contours diagnostics label plot share",
    bc.Model: "diagnostics sample state_hours units variables write",
}
READING = "columns where at ignore_times drop_spikes keep_flagged decimal date_order weights years "
FITTING = "recipe marginal_fit dependence_fit fix state_hours threads "
REQUEST = "return_period kind seed state_hours threads "
METHOD = REQUEST + FITTING + "method samples directions tolerance "
STORMS = "storm_hours storm_share storm_shape "


def unset(words):
    return dict.fromkeys(words.split())


def test_pickled_results_open_whole(tmp_path):
    study, reliability, audit, model = pickle.loads((STORED / "results.pickle").read_bytes())
    for each in (study, reliability, audit, model, study.contours[0]):
        for name in MEMBERS[type(each)].split():
            getattr(each, name)
    assert study.design_values["highest"][0] == pytest.approx(10 + 2 * BETA)
    assert study.contours[0].vertices[:, 0].max() == pytest.approx(10 + 2 * BETA)
    assert reliability.failure_probability == pytest.approx(NormalDist().cdf(-3), rel=0.02)
    assert audit.exceedance_probability == pytest.approx(0.001, rel=0.01)
    assert list(model.sample(3, seed=2).columns) == ["U (m/s)", "Hs (m)"]
    study.write_report(tmp_path / "report.html")
    assert "Design values" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_every_function_takes_its_keywords():
    frame = pd.read_csv(STORED / "record.csv", index_col=0, parse_dates=True)
    others = (
        "a_factor inflate resamples confidence block_days design_points at_periods at_heights "
        "steepness at_winds months sectors direction_column sector_rule title"
    )
    study = bc.contours(frame, probability=0.01, **unset(READING + METHOD + STORMS + others))
    assert list(study.design_states.columns) == ["kind", "return_period", "sea_state", "Hs (m)", "T (s)", "note"]
    assert bc.fit(frame, **unset(READING + FITTING + "title")).variables == ["Hs", "T"]
    found = bc.grid(
        frame.to_xarray().expand_dims(place=2),
        probability=0.01,
        **unset(METHOD + STORMS + "columns where ignore_times drop_spikes keep_flagged"),
    )
    assert set(found) >= {"Hs (m)_max", "T (s)_max", "T (s)_at_peak", "severity", "codes", "reason"}
    assert found["Hs (m)_max"].dims == ("place", "probability", "kind")
    response = bc.response(
        STORED / "fixed_sea.toml",
        probability=0.001,
        sd="Hs / 4",
        crossing_period=lambda t: t,
        **unset(READING + METHOD + "rao spectrum gamma period_kind title"),
    )
    assert set(response.responses) >= {"return_period", "by_states", "by_crossings", "buffered", "buffered_error"}
    assert set(response.critical_states) >= {"kind", "return_period", "median", "equivalent_fractile", "factor"}
    model = bc.Model(
        [bc.Variable(name, "normal", unit="m", mean=0, sd=1) for name in "xy"],
        state_hours=1,
        correlation=[[1, 0], [0, 1]],
        title="normals",
    )
    checked = bc.reliability(
        model, lambda x, y: x - 4, probability=0.001, **unset(REQUEST + "target_error max_evaluations failure_point")
    )
    assert checked.design_checks["margin"][0] == pytest.approx(4 - BETA, abs=0.01)
    audit = bc.audit(model, [[3, 3], [-3, 3], [-3, -3], [3, -3]], **unset(REQUEST + "probability columns decimal"))
    assert audit.half_spaces["probability"].max() == pytest.approx(NormalDist().cdf(-3), rel=0.01)


def test_small_types_keep_their_fields():
    assert bc.Diagnostic._fields == ("code", "severity", "message")
    assert bc.Band._fields == ("confidence", "directions", "lower", "upper")
    assert bc.Group._fields == ("label", "share", "contours", "diagnostics")
    assert all(hasattr(bc.Group, each) for each in MEMBERS[bc.Group].split())
    assert issubclass(bc.SevereWarning, bc.DiagnosticWarning) and issubclass(bc.DiagnosticWarning, UserWarning)
    assert bc.read_model(STORED / "fitted.toml").state_hours == 24
    assert bc.__version__.count(".") == 2
