import pickle

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

import buffered_contours as bc

pytestmark = pytest.mark.filterwarnings("ignore::buffered_contours.DiagnosticWarning")


@pytest.mark.parametrize("shape", [-0.3, -0.1, 0, 0.2])
@pytest.mark.parametrize("years", [20, 100])
def test_annual_maxima_have_scipys_fit(shape, years):
    maxima = stats.genextreme.rvs(-shape, loc=8, scale=1.2, size=years, random_state=years)
    theirs = stats.genextreme(*stats.genextreme.fit(maxima, -shape, loc=8, scale=1.2))
    found = bc.extremes(maxima, annual_maxima=True, return_period=[2, 50])
    assert found.return_values["by_annual_maxima"].to_numpy() == pytest.approx(theirs.isf([1 / 2, 1 / 50]), rel=1e-3)
    assert found.annual_fits["shape"][0] == pytest.approx(-theirs.args[0], abs=2e-3)
    buffered = theirs.expect(lb=theirs.isf(1 / 50), conditional=True)
    assert found.return_values["buffered_by_annual_maxima"][1] == pytest.approx(buffered, rel=2e-3)


def test_the_band_of_annual_maxima_ends_where_the_profile_likelihood_has_fallen():
    maxima = stats.genextreme.rvs(0.1, loc=8, scale=1.2, size=40, random_state=1)
    best = stats.genextreme.fit(maxima)
    found = bc.extremes(maxima, annual_maxima=True, return_period=50).return_values.iloc[0]
    for level in found["annual_maxima_lower"], found["annual_maxima_upper"]:

        def cost(x, level=level):
            return stats.genextreme.nnlf((x[0], level - x[1] * stats.genextreme.isf(1 / 50, x[0]), x[1]), maxima)

        profile = optimize.minimize(cost, [0, best[2]], method="Nelder-Mead").fun
        assert 2 * (profile - stats.genextreme.nnlf(best, maxima)) == pytest.approx(stats.chi2.ppf(0.9, 1), abs=0.02)


def test_a_record_gives_scipys_fit_of_its_calendar_years():
    times = pd.date_range("1990", "2020", freq="6h", inclusive="left")
    heights = pd.Series(2 * np.random.default_rng(2).weibull(1.5, len(times)) + 0.01, times, name="Hs (m)")
    theirs = stats.genextreme(*stats.genextreme.fit(heights.resample("YE").max()))
    for source in heights, heights.to_xarray().rename(index="time").rename("Hs"):
        found = bc.extremes(source, return_period=50).return_values
        assert found["by_annual_maxima"].to_numpy() == pytest.approx([theirs.isf(1 / 50)], rel=1e-3)
    by_year = heights.groupby(heights.index.year.rename("year")).max()
    found = bc.extremes(by_year, annual_maxima=True, return_period=50).return_values
    assert found["by_annual_maxima"].to_numpy() == pytest.approx([theirs.isf(1 / 50)], rel=1e-3)


def test_extremes_are_the_tools_and_pickle_with_their_plot(frame, tool, tmp_path):
    frame.to_csv(tmp_path / "r.csv")
    found = pickle.loads(pickle.dumps(bc.extremes(frame, return_period=[1, 50])))
    theirs = tool("extremes", "--data", tmp_path / "r.csv", "--return-period", "1,50")["extremes"]
    for key in "by_states", "by_storms", "buffered_by_storms":
        expected = [each[key] for own in theirs for each in own["return_values"]]
        assert found.return_values[key].to_numpy() == pytest.approx(expected, rel=1e-6)
    assert found.tails["scale"].to_numpy() == pytest.approx([own["tail"]["scale"] for own in theirs], rel=1e-4)
    assert "storms a year" in repr(found)
    assert "storm peaks" in found.plot(y="Tz").get_legend_handles_labels()[1]
    plt.close("all")


def test_a_study_has_both_countings_and_shows_its_steepness_limit(frame):
    study = bc.contours(frame, return_period=10, counts="storms")
    values = study.design_values
    assert study.contours[0].counts == "storms"
    assert values["highest"].to_numpy() == pytest.approx(values["by_storms"].to_numpy())
    assert values["by_states"][0] == pytest.approx(study.return_values["by_states"][0])
    assert "a storm has several states" in repr(study)
    assert "steepness limit" in study.plot().get_legend_handles_labels()[1]
    uncut = bc.contours(frame, return_period=10, steepness="none")
    assert "steepness limit" not in uncut.plot().get_legend_handles_labels()[1]
    plt.close("all")
