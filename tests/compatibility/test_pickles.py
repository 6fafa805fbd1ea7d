"""Results as each release pickled them."""

import pickle
from pathlib import Path
from statistics import NormalDist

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
    bc.Model: "diagnostics sample state_hours units variables write",
}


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
