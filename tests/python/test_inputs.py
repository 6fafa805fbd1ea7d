import gzip
import io

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import buffered_contours as bc


def codes(result):
    return {each.code for each in result.diagnostics}


def test_an_untidy_frame_is_read_as_the_tool_reads_its_file(frame, tool, agree, tmp_path):
    frame.iloc[10:40, 0] = np.nan
    frame.iloc[50:70, 1] = 99.0
    frame.iloc[80, 0] = 0
    clashing = frame.iloc[200:203] + 0.1
    untidy = pd.concat([frame, frame.iloc[100:120], clashing]).sample(frac=1, random_state=1)
    untidy = untidy.tz_localize("UTC").tz_convert("Europe/Oslo").assign(site="north")
    untidy.to_csv(tmp_path / "site.csv")
    study = bc.contours(untidy, return_period=[1, 20])
    agree(study, tool("contour", "--data", tmp_path / "site.csv", "--return-period", "1,20"))
    assert {"rows-missing", "rows-repeated", "rows-conflicting"} <= codes(study)
    assert study.states.index[0] == pd.Timestamp("2001-01-01")


FORMS = {
    "a column of times": lambda f: f.reset_index(),
    "times as text": lambda f: f.set_axis(f.index.strftime("%Y-%m-%dT%H:%MZ")),
    "times as objects": lambda f: f.reset_index().astype({"time": object}),
    "times in parts": lambda f: f.assign(
        year=f.index.year, month=f.index.month, day=f.index.day, hour=f.index.hour
    ).reset_index(drop=True),
    "periods": lambda f: f.to_period("h"),
    "a second index": lambda f: f.assign(site="a").set_index("site", append=True),
    "nullable": lambda f: f.astype("Float64"),
    "floats": lambda f: f.astype("float32"),
    "numbers as text": lambda f: f.astype(str),
    "units below": lambda f: f.set_axis(pd.MultiIndex.from_tuples([("Hs", "m"), ("Tz", "s")]), axis=1),
    "a dict": lambda f: {"time": f.index.to_numpy(), **{key: each.to_numpy() for key, each in f.items()}},
    "series": lambda f: (f["Hs (m)"], f["Tz (s)"].iloc[::-1]),
    "records": lambda f: f.to_records(),
    "two frames": lambda f: [f.iloc[:5000], f.iloc[4000:]],
    "a dataset": lambda f: f.to_xarray(),
    "a dataset with a zone": lambda f: f.tz_localize("UTC").tz_convert("Asia/Tokyo").to_xarray(),
    "a lazy dataset": lambda f: f.to_xarray().chunk(time=1000),
    "a stream": lambda f: io.StringIO(f.to_csv()),
    "a packed stream": lambda f: io.BytesIO(gzip.compress(f.to_csv().encode())),
}


# xarray itself uses something that pandas has deprecated.
@pytest.mark.filterwarnings("ignore:DatetimeIndex.values")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_states(frame, form):
    states = bc.contours(FORMS[form](frame), return_period=1, kind="iform").states
    assert list(states.columns) == list(frame.columns)
    assert (states.index == frame.index).all()
    assert (states.to_numpy() == frame.to_numpy()).all()


def test_bare_arrays_need_a_duration(frame):
    height, period = frame.to_numpy().T
    masked = np.ma.masked_array(height, np.arange(height.size) == 5)
    for data, rows in ((frame.to_numpy(), 8766), ((height, period), 8766), ([masked, period], 8765)):
        assert len(bc.contours(data, return_period=1, state_hours=3).states) == rows
    with pytest.raises(ValueError, match="return_period: .* duration of a sea state"):
        bc.contours(frame.to_numpy(), return_period=1)
    with pytest.raises(ValueError, match="columns="):
        bc.contours(np.tile(frame.to_numpy(), 2), return_period=1, state_hours=3)
    with pytest.raises(ValueError, match="a row for each sea state"):
        bc.contours(frame.to_numpy().T, return_period=1, state_hours=3)


def test_a_condition_may_test_words(frame):
    frame["site"] = pd.Categorical(np.where(np.arange(len(frame)) < 6000, "north", "south"))
    assert len(bc.contours(frame, return_period=1, where="site == 'north'").states) == 6000


def test_each_awkward_file_is_read_or_refused_as_by_the_tool(reference, tool):
    for path in sorted((reference / "files").iterdir()):
        theirs = tool("contour", "--data", path, "--probability", 0.1, "--method", "empirical", "--force")
        if theirs is None:
            with pytest.raises(ValueError):
                bc.contours(path, probability=0.1, method="empirical", force=True)
        else:
            ours = bc.contours(path, probability=0.1, method="empirical", force=True).to_dict()
            assert (ours["rows_used"], ours["diagnostics"]) == (theirs["rows_used"], theirs["diagnostics"])


@pytest.fixture
def packed(frame):
    flags = np.where(np.arange(len(frame)) % 100 == 7, 4, 1).astype("int8")
    limits = {"valid_min": np.int16(0), "valid_max": np.int16(5000)}
    dataset = xr.Dataset(
        {
            "a": (
                "time",
                frame["Hs (m)"].to_numpy(),
                {"units": "m", "standard_name": "sea_surface_wave_significant_height"} | limits,
            ),
            "Tz": ("time", frame["Tz (s)"].to_numpy("float32"), {"units": "seconds"}),
            "a_qc": ("time", flags, {"flag_values": np.int8([1, 4]), "flag_meanings": "good_data bad_data"}),
        },
        coords={"time": frame.index.to_numpy()},
    )
    dataset["a"].encoding = {"dtype": "int16", "scale_factor": 0.001, "_FillValue": -999}
    return dataset


@pytest.mark.parametrize("calendar", ["standard", "noleap"])
@pytest.mark.parametrize("layout", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_netcdf_is_read_as_by_the_tool_whether_or_not_it_is_decoded(packed, calendar, layout, tool, agree, tmp_path):
    path = tmp_path / "site.nc"
    packed.convert_calendar(calendar).to_netcdf(path, format=layout)
    theirs = tool("contour", "--data", path, "--return-period", 5, "--kind", "iform", "--force")
    assert theirs["rows_used"] == ((packed["a"] <= 5) & (packed["a_qc"] == 1)).sum()
    agree(bc.contours(path, return_period=5, kind="iform", force=True), theirs)
    for options in ({}, {"decode_cf": False}, {"decode_timedelta": True}):
        with xr.open_dataset(path, **options) as dataset:
            ours = bc.contours(dataset, return_period=5, kind="iform", force=True)
        assert ours.to_dict()["rows_used"] == theirs["rows_used"]
        assert ours.to_dict()["last_time"] == theirs["last_time"]
        assert ours.contours[0].vertices.max(0) == pytest.approx(np.max(theirs["contours"][0]["vertices"], 0), rel=1e-4)


def test_bad_files_are_refused(packed, tmp_path):
    with pytest.raises(FileNotFoundError):
        bc.contours(tmp_path / "none.csv", return_period=1)
    with pytest.raises(OSError, match="never a URL"):
        bc.contours("https://example.invalid/site.nc", return_period=1)
    (tmp_path / "bad.csv").write_text("Hs,Tz\n1,2\n2,x\n3,4\n")
    with pytest.raises(ValueError, match='bad.csv:3: Tz is "x"'):
        bc.contours(tmp_path / "bad.csv", probability=0.1)
    (tmp_path / "cut.gz").write_bytes(gzip.compress(b"Hs,Tz\n" + b"1,2\n" * 100)[:-9])
    with pytest.raises(ValueError, match="cut short"):
        bc.contours(tmp_path / "cut.gz", probability=0.1)
    packed.to_netcdf(tmp_path / "whole.nc", format="NETCDF3_CLASSIC")
    (tmp_path / "cut.nc").write_bytes((tmp_path / "whole.nc").read_bytes()[:50_000])
    with pytest.raises(ValueError, match="cut short"):
        bc.contours(tmp_path / "cut.nc", return_period=1)


@pytest.mark.parametrize(
    ("keywords", "error", "words"),
    [
        ({"return_periods": 1}, TypeError, "did you mean 'return_period'"),
        ({}, ValueError, "either return_period or probability"),
        ({"return_period": -1}, ValueError, "must be a positive number"),
        ({"return_period": "50"}, TypeError, "one or more numbers"),
        ({"return_period": 1, "kind": "bufered"}, ValueError, 'did you mean "buffered"'),
        ({"return_period": 1, "columns": [0, 1]}, TypeError, "one or more strings"),
        ({"return_period": 1, "columns": ["Hs", "Tp"]}, ValueError, "Tp"),
        ({"return_period": 1, "method": "empirical", "storm_hours": 24}, ValueError, "need a fit"),
        ({"return_period": 1, "sectors": 4}, ValueError, "needs direction_column"),
        ({"return_period": 1, "where": "Hs >"}, ValueError, "^where: "),
        ({"return_period": 1, "seed": 2**70}, ValueError, "^seed is .* from 0 to 2"),
    ],
)
def test_a_bad_keyword_is_named(frame, keywords, error, words):
    with pytest.raises(error, match=words):
        bc.contours(frame, **keywords)


@pytest.mark.parametrize(
    "name", ["buoy/A.txt", "sites/ndbc_42040.csv.gz", "netcdf/copernicus_fino1.nc", "formats/scatter_per_cent.csv"]
)
def test_public_records_agree_with_the_tool(name, public_data, tool, agree):
    theirs = tool("contour", "--data", public_data / name, "--probability", 1e-4, "--force")
    agree(bc.contours(public_data / name, probability=1e-4, force=True), theirs)


def test_a_valid_range_that_cuts_off_the_storms_is_severe(frame):
    frame.iloc[5, 0] = 60
    dataset = frame.set_axis(["Hs", "Tz"], axis=1).to_xarray()
    for limit, severity in ((20.0, "note"), (5.0, "severe")):
        dataset["Hs"].attrs["valid_max"] = limit
        found = bc.contours(dataset, return_period=1, kind="iform", force=True).diagnostics
        assert max(each.severity for each in found if each.code == "rows-flagged") == severity
