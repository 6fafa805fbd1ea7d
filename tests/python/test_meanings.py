"""Each column is taken for what it is, in every format."""

import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import buffered_contours as bc

SIGNIFICANT = "sea_surface_wave_significant_height"
TM02 = "wave_mean_period_from_variance_spectral_density_second_frequency_moment"


@pytest.fixture
def year(sea):
    return sea.iloc[:8766].set_axis(["hs", "tp"], axis=1)


def read(data, **keywords):
    source = io.StringIO(data) if isinstance(data, str) else data
    return bc.contours(source, probability=0.1, method="empirical", kind="buffered", force=True, **keywords)


def same(study, year):
    return np.allclose(study.states.to_numpy(), year.to_numpy(), atol=1e-6)


@pytest.mark.parametrize(
    ("name", "attributes"),
    [
        ("tp", {"units": "m", "long_name": "Total precipitation"}),
        ("hig", {"units": "m", "long_name": "infragravity wave height"}),
        ("VHZA", {"units": "m", "long_name": "Average zero crossing wave height"}),
        ("sigma", {"units": "m", "standard_name": SIGNIFICANT + " standard_error"}),
        ("VPSP", {"units": "degree", "standard_name": "spread_at_variance_spectral_density_maximum"}),
    ],
)
def test_a_lookalike_is_passed_over(year, name, attributes):
    declared = {"standard_name": SIGNIFICANT, "long_name": "significant height of wind and swell waves"}
    variables = {name: (year.hs / 3, attributes), "a": (year.hs, declared), "pp1d": (year.tp, {"units": "s"})}
    dataset = xr.Dataset(
        {key: ("time", own.to_numpy(), about) for key, (own, about) in variables.items()}, {"time": year.index}
    )
    assert same(read(dataset), year)


def test_headings_are_ranked(year):
    for headings in (
        ["Mean wave height", "Hs_obs", "Tp_obs"],
        ["Wave height rms", "Hsig", "RTpeak"],
        ["Wave height", "Hm0", "T"],
    ):
        assert same(read(pd.concat([year.hs / 2, year], axis=1).set_axis(headings, axis=1)), year)
    assert same(read(year.to_csv(header=False), names=["Hs (ft)", "Tp"]), year)
    assert read(year.to_csv(header=False), names=["Hs (ft)", "Tp"]).units == ["ft", ""]


def test_a_wind_at_any_height_is_a_speed_and_a_component_is_not(year):
    wind = (5 * year.hs + np.sin(np.arange(len(year)))).round(1)
    for name in ("W10", "W100", "ws_150m"):
        found = bc.contours({name: wind, "HS": year.hs}, return_period=1, at_winds=10, force=True)
        assert found.wind_states["normal_height"][0] == pytest.approx(2, rel=0.05)
    with pytest.raises(ValueError, match="component"):
        bc.contours({"u10": wind * np.cos(np.arange(len(year)) / 30), "swh": year.hs}, return_period=1, at_winds=10)


def test_a_standard_name_says_which_period_it_is(year):
    for name, standard in (("mwp", "sea_surface_"), ("t02", "sea_surface_wind_")):
        dataset = year.rename(columns={"tp": name}).assign(depth=year.tp + 30).to_xarray()
        dataset[name].attrs = {"units": "s", "standard_name": standard + TM02}
        rao = pd.DataFrame({"period (s)": [1, 8, 90], "heave": [0, 1, 0]})
        found = bc.response(dataset, rao=rao, return_period=1, kind="iform")
        assert any("zero-crossing" in each.message for each in found.diagnostics)


def test_stations_are_read_in_each_layout(year):
    count = len(year)
    rows = pd.concat([2 * year, year]).reset_index()
    places = {"lat": ("station", [54.0, 54.01]), "lon": ("station", [7.0, 7.0])}
    mixed = np.argsort(rows["time"].to_numpy(), kind="stable")
    layouts = [
        {key: ("obs", rows[key]) for key in rows}
        | places
        | {"n": ("station", [count, count], {"sample_dimension": "obs"})},
        {key: ("obs", rows[key].to_numpy()[mixed]) for key in rows}
        | places
        | {"i": ("obs", mixed // count, {"instance_dimension": "station"})},
        {key: (("station", "obs"), rows[key].to_numpy().reshape(2, -1)) for key in rows} | places,
        {key: ("obs", rows[key]) for key in rows}
        | {"lat": ("obs", np.repeat([53, 54.01], count)), "lon": ("obs", [7.0] * 2 * count)},
    ]
    for each in map(xr.Dataset, layouts):
        assert same(read(each, at=(54.02, 7)), year)
        with pytest.raises(ValueError, match="say where|several sites"):
            read(each)


def test_bytes_without_a_sign_and_a_flag_in_the_sign_bit(year):
    stored = np.round(year.hs.to_numpy() / 0.04).astype("u1")
    failed = np.arange(len(year)) // 10 == 5
    packing = {"scale_factor": 0.04, "valid_range": np.array([0, 250], "i2"), "ancillary_variables": "qc"}
    meanings = {"flag_masks": np.array([2, -128], "i1"), "flag_meanings": "on_battery failed"}
    dataset = year.to_xarray().assign(
        hs=("time", stored.view("i1"), packing), qc=("time", np.where(failed, -126, 2).astype("i1"), meanings)
    )
    assert stored.max() > 127
    assert read(dataset).states["hs"].to_numpy() == pytest.approx(0.04 * stored[~failed])


def test_the_sense_of_a_direction_is_not_that_of_its_north(year):
    degrees = np.arange(len(year)) * 7 % 366.0
    for heading, sense in (
        ("MWD (deg rel. to true north)", "from"),
        ("Going to (deg from N)", "to"),
        ("Dir (deg from north)", "unknown"),
    ):
        found = read(year.assign(**{heading: degrees}), sectors=2, direction_column="3")
        assert found.to_dict()["direction_column"]["sense"] == sense


def test_times_and_rows_as_other_programs_write_them(year):
    year = year.iloc[:1400]
    days, months = ["lun.", "mar.", "mer.", "jeu.", "ven.", "sam.", "dim."], ["janv.", "févr."]
    layouts = {
        "date;Hs;Tp": lambda t, h, p: f"{days[t.weekday()]} {t.day} {months[t.month - 1]} {t:%Y %H:%M};{h};{p}",
        "fecha;Hs;Tp": lambda t, h, p: f"{'martes' if t.weekday() == 1 else 'día'} {t:%d/%m/%Y %H:%M};{h};{p}",
        "AA MM DD HH Hm0 Tp": lambda t, h, p: f"{t:%Y %m %d %H} {h} {p}",
        "% Time Hsig RTpeak\n% [ ] [m] [sec]\n%": lambda t, h, p: f" {t:%Y%m%d.%H%M%S} {h:9.4f} {p:9.4f}",
        "Date Time hs tp n": lambda t, h, p: f"{t:%Y%m%d %H%M%S} {h} {p} {t.day % 4}" + " 0.5 7.5" * (t.day % 4),
    }
    for header, row in layouts.items():
        found = read("\n".join([header, *(row(*each) for each in year.itertuples())]))
        assert same(found, year) and (found.states.index == year.index).all()


def test_a_refusal_names_the_cause(year):
    stacked = year.melt(var_name="what", ignore_index=False).assign(depth=30)
    for data, words in (
        (stacked.to_csv(), '"what"'),
        (io.BytesIO(b"MATLAB 5.0 MAT-file" + bytes(200)), "writetable"),
        (io.BytesIO(b"DHI_DFS_" + bytes(200)), "MIKE Zero"),
        (year[["hs"]].to_csv(), "needs two variables"),
        ("Hs/Tp,4-6,6-8,8-10\n" + "".join(f"{k / 100},1,2,3\n" for k in range(1, 1200)), "limit of 1,000 lines"),
    ):
        with pytest.raises(ValueError, match=words):
            read(data)


def test_a_spectrum_has_the_widths_of_its_own_bands():
    bands = np.r_[0.0325:0.0926:0.005, 0.1:0.351:0.01]
    header = "#YY MM DD hh mm " + " ".join(f"{each:.4f}" for each in bands)
    rows = [
        f"2020 01 {1 + k // 24} {k % 24} 00 " + " ".join(map(str, k * (bands < 0.095) + (abs(bands - 0.2) < 0.001)))
        for k in range(1, 99)
    ]
    assert read("\n".join([header, *rows])).states.iloc[-1, 0] == pytest.approx(4 * np.sqrt(98 * 13 * 0.005 + 0.01))


def test_a_scatter_table_that_hides_its_tail_gives_no_contour(sea):
    counts = pd.crosstab(pd.cut(sea["Hs (m)"], np.arange(0, 12, 0.5)), pd.cut(sea["Tp (s)"], range(20)))
    counts = counts.set_axis(counts.index.astype(str)).set_axis(counts.columns.astype(str), axis=1)

    def study(table, **keywords):
        text = table.rename_axis(index="Hs (m) \\ Tp (s)", columns=None).to_csv()
        return bc.contours(io.StringIO(text), return_period=5, state_hours=1, **keywords)

    assert study(counts).to_dict()["observed_years"] == pytest.approx(6)
    with pytest.raises(bc.SevereError, match="is open"):
        study(pd.concat([counts.iloc[:8], counts.iloc[8:].sum().to_frame(">4").T]))
    with pytest.raises(bc.SevereError, match="rounding has emptied"):
        study((1e4 * counts / len(sea)).round().astype(int), years=6)
    with pytest.raises(ValueError, match="cumulative"):
        study(counts.cumsum())


def test_an_rao_gives_one_response_however_it_is_written(year):
    omega = np.linspace(0.05, 3, 60)
    heave = np.exp(-(((omega - 0.7) / 0.3) ** 2))

    def response(columns, data=year, **keywords):
        rao = io.StringIO(columns) if isinstance(columns, str) else pd.DataFrame({"omega (rad/s)": omega, **columns})
        return bc.response(data, rao=rao, return_period=1, kind="iform", **keywords)

    plain = response({"pitch (deg/m)": heave}).responses["by_states"][0]
    several = {"surge": heave / 5, "phase": omega, "heave": heave}
    for found in (
        response({"heading (deg)": 90, "period (s)": 2 * np.pi / omega, "heave": heave}),
        response({"RAO^2": heave**2}),
        response(several, rao_column="heave"),
        response({"pitch (deg/m)": heave}, (year / [0.3048, 1]).rename(columns={"hs": "hs (ft)"})),
        response("# barge\n#---w(r/s)------\n" + "".join(f"{w} {h}\n" for w, h in zip(omega, heave, strict=True))),
    ):
        assert found.responses["by_states"][0] == pytest.approx(plain, rel=0.005)
    assert any('took "surge"' in each.message for each in response(several).diagnostics)
    with pytest.raises(ValueError, match="significant wave height"):
        response({"heave": heave}, year.rename(columns={"hs": "Hmax"}))
