"""A damaged record gives the result of the sound one, or none."""

import numpy as np
import pandas as pd
import pytest

import buffered_contours as bc

HS, TP = "Hs (m)", "Tp (s)"


def study(data, **keywords):
    return bc.contours(data, return_period=20, kind="classical", **keywords)


def peak(data, **keywords):
    return study(data, **keywords).contours[0].vertices[:, 0].max()


def stop(data, code, **keywords):
    with pytest.raises(bc.SevereError) as caught:
        study(data, **keywords)
    return next(each.message for each in caught.value.diagnostics if (each.code, each.severity) == (code, "severe"))


def changed(sea, rows, values, column=HS):
    own = sea.copy()
    own.iloc[rows, own.columns.get_loc(column)] = values
    return own


@pytest.fixture(scope="module")
def clean(sea):
    return peak(sea)


@pytest.mark.parametrize("rows", [[900], [900, 901, 902], [0], list(range(300, 50000, 2100))])
def test_impossible_heights_go(sea, clean, rows):
    damaged = changed(sea, rows, np.linspace(25, 18, len(rows)))
    assert len(study(damaged).states) == len(sea) - len(rows)
    assert peak(damaged) == pytest.approx(clean, rel=0.02)
    assert study(damaged, keep_spikes=True, force=True).states[HS].max() == 25


def test_doubtful_heights_stop_the_run_until_they_are_settled(sea, clean):
    damaged = changed(sea, slice(900, 930), 14 + np.sin(np.arange(30)) / 2)
    with pytest.raises(bc.SevereError, match="2011-02-0"):
        study(damaged)
    damaged = changed(sea, slice(900, 909), 14 + np.sin(np.arange(9)) / 2)
    assert "would move the result" in stop(damaged, "spike")
    assert peak(damaged, drop_spikes=True) == pytest.approx(clean, rel=0.02)


def test_impossible_low_levels_go(sea):
    level = (np.sin(np.arange(len(sea)) / 1.977) + 0.1 * sea[HS]).round(3)
    damaged = changed(sea[[HS]].assign(level=level), [70, 71], -60, "level")
    assert study(damaged, force=True).states["level"].min() == level.min()


def test_a_day_of_extreme_rain_and_a_dry_year_stay():
    random = np.random.default_rng(2)
    rain = (8 * random.pareto(5, 9000) * 5 * (random.random(9000) < 0.3)).round(1)
    rain[4000], rain[100:460] = 1.8 * rain.max(), 0
    found = bc.extremes(pd.Series(rain, pd.date_range("1990", periods=9000), name="rain (mm)"), return_period=20)
    assert (found.to_dict()["rows_used"], found.to_dict()["variables"][0]["max"]) == (9000, rain.max())


def test_a_stuck_sensor_and_a_longest_period_go(sea, clean):
    assert peak(changed(sea, slice(5000, 5400), 6.5)) == pytest.approx(clean, rel=0.02)
    capped = sea.assign(**{TP: sea[TP].where(sea[HS] > 0.5, 33.3)})
    assert study(capped).states[TP].max() <= sea[TP].max()
    assert "its largest value" in stop(sea.clip(upper=pd.Series({HS: 5.0, TP: 99}), axis=1), "stuck-sensor")


@pytest.mark.parametrize(("first", "last", "factor"), [(43000, None, 3.28), (9000, 18000, 0.514), (20000, 20800, 100)])
def test_a_change_of_unit_is_told_with_its_time(sea, first, last, factor):
    damaged = changed(sea, slice(first, last), (factor * sea[HS].iloc[first:last]).round(2))
    assert f"{sea.index[first]:%Y-%m-%d %H:%M}" in stop(damaged, "record-changes")


def test_a_week_in_feet_and_a_change_of_datum_stop_the_run(sea):
    storm = int(sea[HS].argmax())
    week = slice(storm - 80, storm + 80)
    assert f"{sea.index[week.start]:%Y-%m-%d %H:%M}" in stop(
        changed(sea, week, 3.28 * sea[HS].iloc[week]), "record-changes"
    )
    level = np.sin(np.arange(len(sea)) / 1.977) + 0.1 * sea[HS] + 3 * (sea.index.year > 2014)
    assert "higher than elsewhere" in stop(sea[[HS]].assign(level=level), "record-changes")


def test_a_file_with_no_unit_is_compared_with_the_others(sea):
    later = (100 * sea[HS]).rename("Hs").to_frame().join(sea[TP]).iloc[30000:]
    assert "times as large" in stop([sea.iloc[:30000], later], "record-changes")


def test_two_sites_stop_the_run_until_one_is_chosen(sea, clean):
    other = (0.9 * sea).shift(7, "366D").assign(lat=60.0, lon=2.0)
    both = pd.concat([sea.assign(lat=57.0, lon=2.0), other])
    assert "334 km" in stop(both, "record-changes")
    assert peak(both, at=(57.1, 2)) == clean
    named = both.assign(Station=np.where(both.pop("lat") < 58, "north", "south")).drop(
        columns=["lat", "lon"], errors="ignore"
    )
    assert '"Station" is south' in stop(named, "record-changes")
    assert peak(named, where="Station == 'north'") == clean


def test_each_row_counts_for_the_time_that_it_covers(sea, clean):
    hours = np.arange(len(sea))
    for kept in (sea[HS].rolling(7, center=True).max() > 3.5, hours > 25000):
        found = study(sea[(hours % 3 == 0) | kept])
        assert found.to_dict()["state_hours"] == 1
        assert found.to_dict()["observed_years"] == pytest.approx(6, rel=0.002)
        assert found.states[HS].mean() == pytest.approx(sea[HS].mean(), rel=0.005)
        assert found.contours[0].vertices[:, 0].max() == pytest.approx(clean, rel=0.04)
    finer = sea.resample("10min").interpolate()
    assert peak(pd.concat([sea, finer[finer[HS] > 3]]).groupby(level=0).first()) == pytest.approx(clean, rel=0.02)
    twice = pd.concat([sea, sea[hours % 7 < 4].shift(-10, "min")])
    assert study(twice).to_dict()["observed_years"] == pytest.approx(6, rel=0.01)


def test_a_selection_of_states_is_no_record(sea):
    assert "list of peaks" in stop(sea[sea[HS] == sea[HS].rolling(49, center=True).max()], "uneven-spacing")
    assert "only storms" in stop(sea[sea[HS] > 2.5], "gaps-follow-sea")
    assert "loses its storms" in stop(sea[sea[HS] < 5], "gaps-follow-sea")
    assert "a mean over 24 h" in stop(
        sea.resample("D").mean().rename(columns={HS: "Hs daily mean (m)"}), "column-in-doubt"
    )


def test_heights_count_where_their_periods_are_lost(sea, clean):
    for is_lost in (sea[HS] > 4.5, np.random.default_rng(1).random(len(sea)) < 0.3):
        found = study(sea.assign(**{TP: sea[TP].mask(is_lost)}))
        assert (found.states[HS].to_numpy() == sea[HS].to_numpy()).all()
        storms = found.states[found.states[HS] > 5]
        assert (storms[TP] / (4 + 3 * np.sqrt(storms[HS]))).mean() == pytest.approx(1, abs=0.08)
        assert found.contours[0].vertices[:, 0].max() == pytest.approx(clean, rel=0.01)


def test_files_of_one_variable_are_joined_on_time(sea, clean):
    assert peak([sea[[TP]], sea[[HS]]]) == clean
    parts = [sea[[HS]].iloc[:9000], sea[[HS]].iloc[9000:], sea[[TP]].shift(10, "min")]
    assert peak(parts, columns=["Hs", "Tp"]) == clean
    with pytest.raises(ValueError, match='no column is called "Tp"'):
        study([sea.iloc[:9000], sea[[HS]].iloc[9000:]], columns=["Hs", "Tp"])


def test_a_column_that_cannot_be_what_it_is_called_stops_the_run(sea):
    assert "negative" in stop(sea * [-1, 1], "column-in-doubt")
    assert "no sea has" in stop(sea * [100, 1], "column-in-doubt")
    assert "clock" in stop(np.c_[60.0 * np.arange(len(sea)), sea[HS]], "column-in-doubt", state_hours=1)


def test_a_record_without_its_stormy_season_stops_the_run(sea):
    seasonal = sea.mul(1 + 0.4 * np.cos(2 * np.pi * sea.index.dayofyear / 365), axis=0) ** [1, 0.8]
    assert "December" in stop(seasonal[~sea.index.month.isin([12, 1, 2])], "seasons-missing")
    assert not study(seasonal[~sea.index.month.isin([6, 7, 8])]).forced


def test_no_public_record_is_stopped_or_loses_a_storm(public_data):
    for path in sorted([*public_data.glob("buoy/*"), *public_data.glob("sites/*")]):
        table = pd.read_csv(path, sep=";" if path.suffix == ".txt" else ",")
        found = bc.contours(path, return_period=50, columns=["2", "3"])
        assert found.states.iloc[:, 0].max() == table.iloc[:, 1].max()
        assert {each.code for each in found.diagnostics if each.severity != "note"} <= {"short-record"}, path.name
