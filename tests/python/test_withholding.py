"""A severe result is withheld or marked, and nothing of the user's is lost."""

import json
import os
import pickle
import subprocess

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import buffered_contours as bc

MARK = "FORCED: do not design from this"


@pytest.fixture
def summer(sea):
    return sea[sea.index.month.isin([6, 7, 8])]


def test_the_tool_withholds_every_output_or_marks_it(program, summer, tmp_path):
    summer.assign(U=4 * summer["Hs (m)"] + np.sin(np.arange(len(summer)))).to_csv(tmp_path / "r.csv")
    commands = {
        "contour --return-period 5": "csv svg report design-csv outside-csv json",
        "contour --return-period 1 --columns 2,3,4 --directions 50 --kind buffered --at-winds 8": "mesh wind-csv",
        "extremes --return-period 5": "csv svg",
        "response --return-period 5 --sd Hs --crossing-period Tp": "svg",
        "fit": "output",
    }
    for command, outputs in commands.items():
        words = [program, *command.split(), "--data", "r.csv"]
        named = [each for name in outputs.split() for each in (f"--{name}", name)]
        done = subprocess.run(words + named, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, done.stdout, os.listdir(tmp_path)) == (3, "", ["r.csv"])
        assert "misses seasons" in done.stderr and "Use a record of whole years" in done.stderr
        subprocess.run([*words, *named, "--force"], cwd=tmp_path, check=True)
        for name in outputs.split():
            text = (tmp_path / name).read_text()
            assert json.loads(text)["forced"] if name == "json" else MARK in text or text.endswith(",forced\n")
            if name == "output":
                found = bc.contours(bc.read_model(tmp_path / name), return_period=1)
                assert "forced-model" in [each.code for each in found.diagnostics]
            (tmp_path / name).unlink()
    shown = subprocess.run(
        [program, "extremes", "--data", "r.csv", "--return-period", "5", "--force"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert shown.stdout.startswith(MARK)


def test_python_raises_or_marks(summer, sea):
    for function in (bc.contours, bc.extremes):
        with pytest.raises(bc.SevereError, match="whole years(.|\n)*force=True") as caught:
            function(summer, return_period=5)
        assert "seasons-missing" in [each.code for each in pickle.loads(pickle.dumps(caught.value)).diagnostics]
        found = pickle.loads(pickle.dumps(function(summer, return_period=5, force=True)))
        assert found.forced and MARK in repr(found) and MARK in found._repr_html_()
        assert [each.get_text() for each in found.plot().texts] == [MARK]
        assert (found.return_values["forced"] == MARK).all()
    assert not bc.contours(sea, return_period=5, force=True).forced


def test_a_severe_place_of_a_grid_has_no_values(sea):
    both = xr.concat(
        [sea.to_xarray(), sea.where(pd.Series(sea.index.month == 7, sea.index), axis=0).to_xarray()], "place"
    )
    found = bc.grid(both, return_period=5)
    assert list(found["severity"]) == ["none", "severe"] and "seasons-missing" in found["codes"].values[1]
    assert found["Hs (m)_max"].notnull().all(["return_period", "kind"]).values.tolist() == [True, False]
    assert bc.grid(both, return_period=5, force=True)["Hs (m)_max"].notnull().all()


def test_an_improper_classical_contour_gives_way_unless_it_is_named(tmp_path):
    # Two thin normal clouds that cross.
    variable = '[[component.variable]]\nname = "{}"\ndistribution = "normal"\nmean = 0\nsd = {}\n'
    component = "[[component]]\nweight = 0.5\n" + 2 * variable
    model = tmp_path / "cross.toml"
    model.write_text(component.format("a", 1, "b", 0.25) + component.format("a", 0.25, "b", 1))
    named = bc.contours(model, probability=0.15, kind=["classical", "valid"], force=True)
    assert named.to_dict()["contours"][0]["proper"] is False
    found = bc.contours(model, probability=0.15)
    assert [each.kind for each in found.contours] == ["valid", "buffered"]
    assert found.contours[0].vertices.max(0) == pytest.approx(named.contours[1].vertices.max(0), rel=1e-3)
    assert ("not-proper", "note") in [each[:2] for each in found.diagnostics]


def test_a_steepness_limit_for_another_period_is_refused(frame):
    with pytest.raises(ValueError, match='steepness: .* Tp does not suit the period "Tz"'):
        bc.contours(frame, return_period=5, steepness="dnv-tp")


def test_no_writer_touches_the_record_or_leaves_half_a_file(program, sea, tmp_path, monkeypatch):
    record, old = tmp_path / "r.csv", tmp_path / "old"
    sea.to_csv(record)
    (tmp_path / "link").symlink_to(record)
    before = record.read_bytes()
    with record.open() as source:
        done = subprocess.run([program, "fit", "--data", "-", "--output", record], stdin=source, capture_output=True)
    assert done.returncode == 2
    study = bc.contours([record], return_period=5)
    old.write_text("old")
    for write in (study.write_report, study.model.write, bc.fit(record).write):
        for path in (record, tmp_path / "link"):
            with pytest.raises(ValueError, match="made from"):
                write(path)
        with monkeypatch.context() as patch, pytest.raises(OSError):
            patch.setattr("pathlib.Path.write_bytes", lambda path, _: (path.write_text("half"), os.close(-1)))
            write(old)
    assert (record.read_bytes(), old.read_text(), len(os.listdir(tmp_path))) == (before, "old", 3)


def test_a_dataset_that_has_lost_its_packing_keeps_its_rows(sea, tmp_path):
    dataset = sea.set_axis(["hs", "tp"], axis=1).to_xarray()
    dataset["hs"].attrs = {"valid_min": np.int16(1), "valid_max": np.int16(2500)}
    dataset.to_netcdf(tmp_path / "p.nc", encoding={"hs": {"dtype": "int16", "scale_factor": 0.01, "_FillValue": -9}})
    with xr.open_dataset(tmp_path / "p.nc") as opened, xr.set_options(keep_attrs=True):
        for own in (
            opened,
            opened.where(opened.tp > 0),
            opened.sel(time=slice("2011", None)),
            opened.resample(time="1h").nearest(),
            opened * 1,
        ):
            assert bc.extremes(own, return_period=5).to_dict()["rows_used"] == len(sea)


def test_series_are_matched_by_their_indexes_and_every_type_gives_the_plain_result(sea):
    def states(data):
        return bc.contours(data, return_period=1, kind="iform").states.to_numpy()

    height, period = sea["Hs (m)"].mask(np.arange(len(sea)) % 500 == 0), sea["Tp (s)"]
    plain = sea[height.notna()].to_numpy()
    masked = np.ma.masked_equal(height.fillna(77).to_numpy(), 77)
    for data in (
        {"Hs": height.dropna(), "Tp": period[::-1]},
        {"Hs": height.tz_localize("UTC").tz_convert("Asia/Tokyo"), "Tp": period[::-1]},
        {"Hs": masked, "Tp": period},
        {"time": sea.index, "Hs": masked, "Tp": period.array},
        {"time": sea.index, "Hs": height.astype("Float64").array, "Tp": list(period)},
        pd.DataFrame({"Hs": height, "Tp": period}).astype(pd.SparseDtype(float)),
        pd.DataFrame({"Hs": height, "Tp": period}).convert_dtypes(),
    ):
        assert np.array_equal(states(data), plain)
    with pytest.raises(ValueError, match="different indexes"):
        states({"Hs": height, "Tp": period.reset_index(drop=True)})
