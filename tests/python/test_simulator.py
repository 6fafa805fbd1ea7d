import pickle

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import buffered_contours as bc

pytestmark = pytest.mark.filterwarnings("ignore::buffered_contours.DiagnosticWarning")


@pytest.fixture(scope="module")
def atlantic(reference):
    return bc.read_model(reference / "models" / "north_atlantic.toml")


@pytest.fixture(scope="module")
def runs(atlantic):
    random = np.random.default_rng(1)

    def crest(hs, t):
        return hs / 4 * np.sqrt(2 * np.log(10800 / t / random.exponential(size=len(hs))))

    return bc.run_simulator(atlantic, crest, return_period=100, runs=200)


def test_the_runs_give_the_long_term_crest_of_the_reference(atlantic, runs):
    study = pickle.loads(pickle.dumps(bc.response(atlantic, results=runs, return_period=100)))
    found = study.responses.iloc[0]
    assert [found["by_states"], found["buffered"]] == pytest.approx([16.76, 17.7], rel=0.04)
    assert found["lower"] < found["by_states"] < found["upper"] < 1.1 * found["by_states"]
    assert 0.6 < study.critical_states["equivalent_fractile"][0] < 0.95
    assert len(study.runs) == 200
    assert "runs" in [each.get_label() for each in study.plot().lines]


@pytest.mark.parametrize("layout", [{}, {"sep": ";", "decimal": ","}, {"sep": "\t", "encoding": "utf-16"}])
def test_the_tool_reads_any_layout_to_the_same_result(atlantic, runs, tool, reference, tmp_path, layout):
    table = runs.assign(case=[f"run_{k}" for k in range(200)], seed=7).iloc[::-1, [3, 2, 1, 4, 0]]
    table.to_csv(tmp_path / "runs.csv", index=False, **layout)
    flags = ["--model", reference / "models" / "north_atlantic.toml", "--return-period", 100]
    theirs = tool("response", *flags, "--results", tmp_path / "runs.csv", "--response-column", "response")
    ours = bc.response(atlantic, results=runs, return_period=100).responses
    assert theirs["responses"][0]["by_states"] == pytest.approx(ours["by_states"][0], rel=1e-6)


@pytest.mark.parametrize("blank", [np.nan, -999])
def test_an_empty_result_in_a_severe_sea_withholds_the_response(atlantic, runs, tmp_path, blank):
    worst = runs["response"].idxmax()
    runs.assign(response=runs["response"].mask(runs.index == worst, blank)).to_csv(tmp_path / "runs.csv", index=False)
    with pytest.raises(bc.SevereError, match=f"line {worst + 2} "):
        bc.response(atlantic, results=tmp_path / "runs.csv", return_period=100)
    with pytest.warns(bc.DiagnosticWarning, match=f"line {worst + 2} "):
        assert len(bc.plan(atlantic, results=tmp_path / "runs.csv", return_period=100, runs=13)) == 13


def test_states_that_are_planned_from_a_record_are_no_steeper_than_its_limit(sea):
    states = bc.plan(sea, return_period=50, runs=300)
    limit = bc.contours(sea, return_period=50).to_dict()["contours"][0]["steepness_limit"]
    assert (2 * np.pi * states["Hs (m)"] / 9.81 / states["Tp (s)"] ** 2).max() <= limit * (1 + 1e-9)
    assert states["Hs (m)"].min() > 0


@pytest.mark.parametrize("g", ["Hs + 0.3*T - crest", lambda hs, t, crest: hs + 0.3 * t - crest])
def test_the_sizes_for_a_linear_load_are_the_contours_levels(atlantic, g):
    solved = bc.reliability(atlantic, g, solve={"crest": (5, 60)}, return_period=100).solved.iloc[0]
    for each in bc.contours(atlantic, return_period=100, kind=["classical", "buffered"]).contours:
        assert solved[each.kind] == pytest.approx((each.vertices @ [1, 0.3]).max(), rel=3e-3)
    with pytest.raises(ValueError, match="upper end, 10"):
        bc.reliability(atlantic, g, solve={"crest": (5, 10)}, return_period=100)


@pytest.mark.parametrize("leader", ["level (m)", "Hs (m)"])
@pytest.mark.parametrize("dry", [0.3, 0.65, 0.9])
def test_dry_days_are_a_share_of_the_fit(leader, dry, tmp_path):
    random = np.random.default_rng(4)
    scores = random.multivariate_normal([0, 0], [[1, 0.4], [0.4, 1]], 12_000)
    rain = stats.expon.ppf(np.maximum(stats.norm.cdf(scores[:, 0]) - dry, 0) / (1 - dry), scale=8)
    days = pd.date_range("1990", periods=len(rain), freq="D")
    record = pd.DataFrame({leader: np.exp(0.2 * scores[:, 1]), "rain (mm)": np.ceil(10 * rain) / 10}, days)
    bc.fit(record, columns=["1", "2"]).write(tmp_path / "site.toml")
    model = bc.read_model(tmp_path / "site.toml")
    sample = model.sample(100_000)
    is_dry = sample["rain (mm)"] == 0
    assert is_dry.mean() == pytest.approx((rain == 0).mean(), abs=0.01)
    assert sample[leader][is_dry].mean() == pytest.approx(record[leader][rain == 0].mean(), rel=0.03)
    lowest, highest = np.quantile(bc.contours(model, return_period=1).contours[0].vertices[:, 1], [0, 1])
    assert lowest == pytest.approx(0, abs=1e-3 * highest)
    assert highest == pytest.approx(8 * np.log(365.25 * (1 - dry)), rel=0.1)


def test_form_is_near_the_sampled_probability_or_is_not_given(public_data):
    site = bc.fit(public_data / "sites" / "miami_s22.csv.gz", columns=["level", "rain"])
    for g in "level + 0.3*rain - 8", "level + 0.1*rain - 6", "level - 5", "rain - 9":
        found = bc.reliability(site, g).to_dict()
        for each in "form", "sorm":
            assert found[each] is None or 0.1 < found[each] / found["failure_probability"] < 10
