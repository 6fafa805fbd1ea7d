import math
import pickle
import warnings
from statistics import NormalDist

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest

import buffered_contours as bc

NORMALS = bc.Model([bc.Variable(name, "normal", mean=0, sd=1) for name in "xy"], state_hours=1)


@pytest.mark.parametrize(
    ("keywords", "flags"),
    [
        (
            {"kind": ["valid", "iform", "isorm", "buffered-iform", "and", "or"]},
            "--kind valid,iform,isorm,buffered-iform,and,or",
        ),
        (
            {"method": "storms", "storm_hours": 24, "storm_shape": (-0.3, 0)},
            "--method storms --storm-hours 24 --storm-shape -0.3,0",
        ),
        ({"recipe": "ew-hs-tz", "inflate": 1.1, "directions": 60}, "--recipe ew-hs-tz --inflate 1.1 --directions 60"),
        ({"method": "monte-carlo", "samples": 1e6, "seed": 7}, "--method monte-carlo --samples 1000000 --seed 7"),
    ],
)
def test_keywords_are_the_tools_flags(frame, keywords, flags, tool, agree, tmp_path):
    frame.to_csv(tmp_path / "site.csv")
    theirs = tool("contour", "--data", tmp_path / "site.csv", "--return-period", 2, *flags.split())
    agree(bc.contours(frame, return_period=2, **keywords), theirs)


def test_tables_hold_what_the_dict_holds(frame):
    study = bc.contours(frame, return_period=np.array([1, 10]), at_periods=[7, 99], steepness=1 / 15, resamples=19)
    table = study.design_states.set_index(["kind", "return_period", "sea_state"]).sort_index()
    assert table.loc[("buffered", 10, "peak Hs"), "Hs (m)"] <= study.contours[3].vertices[:, 0].max()
    assert np.isnan(table.loc[("classical", 1, "at Tz = 99"), "Hs (m)"])
    assert study.contours[2].vertices.tolist() == study.to_dict()["contours"][2]["vertices"]
    assert (study.contours[0].band.lower < study.contours[0].band.upper).all()
    values = study.design_values
    assert ((values["lower"] < values["highest"]) & (values["highest"] < values["upper"])).all()
    assert values["highest"][6] == pytest.approx(study.contours[3].vertices[:, 0].max())
    assert study.responses.empty and study.wind_states.empty and study.groups == []


def test_sectors_and_months(frame):
    frame["MWD"] = np.random.default_rng(2).uniform(0, 360, len(frame))
    study = bc.contours(frame, return_period=8, kind="classical", sectors=4, direction_column="MWD")
    assert [each.share for each in study.groups] == pytest.approx([0.25] * 4, abs=0.02)
    assert study.composite_return_periods == pytest.approx([2])
    # Each has a quarter of the states, so its level is that of the whole at two years.
    assert study.groups[1].contours[0].vertices[:, 0].max() == pytest.approx(2 * math.sqrt(math.log(5844)), rel=0.1)
    assert set(study.design_states["group"]) == {"all", "0°", "90°", "180°", "270°"}
    assert bc.contours(frame, return_period=1, months=True).groups[0].label == "January"


def test_reliability_has_the_closed_form_and_calls_in_blocks():
    sizes = []

    def performance(y, x):
        sizes.append(len(x))
        return 0.6 * x + 0.8 * y - 4

    found = bc.reliability(NORMALS, performance)
    assert found.failure_probability == pytest.approx(NormalDist().cdf(-4), rel=0.02)
    assert found.design_point == pytest.approx([2.4, 3.2], abs=1e-3)
    assert found.return_period == pytest.approx(1 / (8766 * found.failure_probability))
    assert sum(sizes) > 20 * len(sizes)
    assert found.failure_probability == pytest.approx(
        bc.reliability(NORMALS, "0.6 * x + 0.8 * y - 4").failure_probability, rel=1e-9
    )
    checks = bc.reliability(NORMALS, performance, probability=1e-3, kind="classical").design_checks
    assert checks["margin"][0] == pytest.approx(4 - NormalDist().inv_cdf(0.999), abs=0.01)


@pytest.mark.parametrize("threads", [None, 2])
@pytest.mark.parametrize("calls", [1, 40])
def test_an_exception_comes_back_unchanged(threads, calls):
    fault, count = KeyError("mine"), iter(range(10**9))

    def performance(x, y):
        if next(count) >= calls:
            raise fault
        return x - 4

    with pytest.raises(KeyError) as caught:
        bc.reliability(NORMALS, performance, threads=threads)
    assert caught.value is fault


@pytest.mark.parametrize(
    ("performance", "error", "words"),
    [
        (lambda v: v[0] - 4, ValueError, "each argument must be a variable"),
        (lambda x, y=8: x + y, ValueError, "has a default"),
        (lambda y1, x1: x1, ValueError, "in that order"),
        (lambda x, y: np.max(x), ValueError, "a value for each"),
        (lambda x, y: x > 4, TypeError, "must return numbers"),
        (lambda x, y: x * np.nan, ValueError, "NaN"),
        ("x + z", ValueError, "^performance: "),
    ],
)
def test_a_wrong_performance_function_is_refused(performance, error, words):
    with pytest.raises(error, match=words):
        bc.reliability(NORMALS, performance)


def test_the_audit_of_a_square():
    square = [[3, 3], [-3, 3], [-3, -2], [3, -2]]
    for contour in (np.array(square), square, pd.DataFrame(square, columns=["x", "y"])[["y", "x"]]):
        found = bc.audit(NORMALS, contour)
        assert found.exceedance_probability == pytest.approx(NormalDist().cdf(-2), rel=1e-3)
        assert found.place[1] == pytest.approx(-2)
    own = bc.contours(NORMALS, return_period=5).contours[0]
    assert bc.audit(NORMALS, own).return_period == pytest.approx(5, rel=0.01)


def test_responses_are_those_of_the_reference(reference):
    model = reference / "models" / "north_atlantic.toml"
    crest = bc.response(model, sd=lambda hs: hs / 4, crossing_period="T", return_period=100, kind="iform")
    assert crest.responses.loc[0, ["by_states", "by_crossings", "buffered"]].tolist() == pytest.approx(
        [16.76, 16.90, 17.73], rel=0.005
    )
    assert crest.critical_states["equivalent_fractile"][0] == pytest.approx(0.831, abs=0.005)
    # An RAO of one is the surface itself.
    rao = pd.Series(1.0, pd.Index([0, 200.0], name="frequency (rad/s)"))
    surface = bc.response(model, rao=rao, period_kind="tz", return_period=100)
    assert surface.responses["by_states"][0] == pytest.approx(16.76, rel=0.005)
    with pytest.raises(ValueError, match="with period_kind tz"):
        bc.response(model, rao=rao, return_period=100)


def test_diagnostics_are_warnings_at_the_users_line(frame):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        study = bc.contours(frame.iloc[:700], return_period=50, force=True)
    assert [each.message.code for each in caught] == [
        each.code for each in study.diagnostics if each.severity != "note"
    ]
    severe = next(each for each in caught if each.message.code == "seasons-missing")
    assert (severe.category, severe.filename) == (bc.SevereWarning, __file__)
    assert pickle.loads(pickle.dumps(severe.message)).code == "seasons-missing"


def test_results_pickle_and_then_do_all_that_they_did(frame, reference, tmp_path):
    frame.columns = ["Hs <b>$\\x$</b> (m)", "Tz (s)"]
    results = [
        bc.contours(frame, return_period=5, columns=["1", "2"], resamples=19, months=True, title="<script>"),
        bc.contours(reference / "models" / "waves_and_wind.toml", return_period=5, kind="iform", at_winds=20),
        bc.response(reference / "models" / "swell.toml", sd="Hs / 4", crossing_period="T", return_period=5),
        bc.reliability(NORMALS, lambda x, y: x - 3),
        bc.audit(NORMALS, [[3, 3], [-3, 3], [0, -3]]),
    ]
    for result in results:
        copy = pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(result))))
        for name in (each for each in dir(result) if not each.startswith("_")):
            own = getattr(copy, name)
            assert callable(own) or repr(own) == repr(getattr(result, name))
        assert copy.to_dict() == result.to_dict()
        assert "<img" in copy._repr_html_() and "<b>" not in copy._repr_html_()
        ax = plt.subplots()[1]
        assert copy.plot(ax=ax) is ax
        ax.figure.canvas.draw()
        plt.close("all")
    pickle.loads(pickle.dumps(results[0])).write_report(tmp_path / "report.html")
    assert "&lt;script&gt;" in (tmp_path / "report.html").read_text()
    assert len(pickle.loads(pickle.dumps(results[0].groups[3].contours[0])).plot().lines) == 1
    assert len(results[0].groups[3].plot().get_legend().texts) == len(results[0].groups[3].contours)


def test_a_plot_has_the_height_upward_unless_told(wind_sea):
    contour = bc.contours(wind_sea, return_period=25).contours[0]
    for options, order in (({}, [1, 0]), ({"x": "Hs"}, [0, 1])):
        ax = contour.plot(color="red", **options)
        assert ax.lines[0].get_xydata().max(0) == pytest.approx(contour.vertices.max(0)[order])
        assert ax.get_ylabel() == ["Hs (m)", "T (s)"][order[1]]
    plt.close("all")
