import pickle
import re

import numpy as np
import pytest
from scipy import stats

import buffered_contours as bc

pytestmark = pytest.mark.filterwarnings("ignore::buffered_contours.DiagnosticWarning")


@pytest.fixture(scope="module")
def farm(sea):
    random = np.random.default_rng(3)
    wind = 4 + 3 * sea["Hs (m)"] * np.exp(0.1 * random.normal(size=len(sea)))
    direction = np.cumsum(random.normal(0, 8, len(sea))) % 360
    return sea.assign(**{"U10 (m/s)": wind.round(1), "MWD": direction.round()})


def test_no_month_or_sector_exceeds_the_whole(farm):
    found = bc.extremes(farm, return_period=[1, 20], months=True, sectors=4, direction_column="MWD")
    heights = found.group_return_values.query("variable == 'Hs (m)'").set_index(["group", "return_period"])
    assert len(heights) == 2 * (1 + 12 + 4)
    for counting in "by_states", "by_storms":
        by_group = heights[counting].unstack()
        assert (by_group <= by_group.loc["all"]).all(axis=None)
        assert (by_group[1] < by_group[20]).all()


def test_the_periods_at_a_return_value_are_those_of_the_models_own_law(reference):
    found = bc.extremes(bc.read_model(reference / "models" / "north_atlantic.toml"), return_period=50)
    row = found.associated_values.iloc[0]
    hs = row["level"]
    periods = stats.lognorm(0.04 + 0.1748 * np.exp(-0.2243 * hs), scale=np.exp(0.1 + 1.489 * hs**0.1901))
    assert row[["p5", "p50", "p95"]].to_numpy(float) == pytest.approx(periods.ppf([0.05, 0.5, 0.95]), rel=1e-3)


def test_winds_at_the_hub_follow_the_power_law(farm):
    found = bc.extremes(farm, columns=["U10"], return_period=20, hub_height=120)
    assert found.hub_winds["by_storms"][0] == pytest.approx(found.return_values["by_storms"][0] * 12**0.14)


def test_the_report_and_the_design_values_are_the_tools(farm, tool, tmp_path):
    record = tmp_path / "farm.csv"
    farm.to_csv(record)
    flags = ["contour", "--data", record, "--return-period", "20", "--months", "--depth", "40"]
    theirs = tool(*flags, "--report", tmp_path / "theirs.html")
    study = bc.contours(record, return_period=20, months=True, depth=40)
    for own in study, pickle.loads(pickle.dumps(study)):
        own.write_report(tmp_path / "ours.html")
        tables = [re.findall("<td.*?</td>", (tmp_path / f"{each}.html").read_text()) for each in ("ours", "theirs")]
        assert len(tables[0]) > 500
        assert tables[0] == tables[1]
        height = own.design_values.iloc[0]
        band = theirs["contours"][0]["band"]
        along = np.argmax(np.array(band["directions"])[:, 0])
        assert [height["lower"], height["upper"]] == pytest.approx([band["lower"][along], band["upper"][along]])
        assert own.single_waves["by_states"][0] == pytest.approx(theirs["waves"][0]["height"]["by_states"], rel=1e-6)
    assert str(tmp_path) not in (tmp_path / "theirs.html").read_text()
