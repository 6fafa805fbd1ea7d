import math

import dask.array
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from distributed import Client, LocalCluster

import buffered_contours as bc

TIMES = pd.date_range("2001-01-01", periods=8766, freq="3h")


def series_at(scales):
    """Hs and Tp, by time and place. P(Hs > x) = exp(-(x / scale)^2)."""
    random = np.random.default_rng(3)
    height = 0.01 + random.weibull(2, (len(TIMES), 1)) * scales
    return np.stack([height, (4 + 2 * np.sqrt(height)) * np.exp(0.1 * random.normal(size=(len(TIMES), 1)))])


@pytest.fixture
def hindcast():
    height, period = series_at(np.array([1, 2, 3, np.nan, 2, 2])).reshape(2, -1, 2, 3)
    period[:, 1, 1] = 8
    height[700:, 1, 2] = np.nan
    dimensions = ("valid_time", "lat", "lon")
    return xr.Dataset(
        {
            "mwd": (dimensions, 10 * period),
            "pp1d": (dimensions, period, {"units": "s"}),
            "swh": (dimensions, height, {"units": "m"}),
        },
        coords={"valid_time": TIMES, "lat": [60, 61], "lon": [1, 2, 3]},
    )


def test_each_place_is_studied_as_by_itself_and_a_failure_stops_no_other(hindcast, tmp_path):
    with pytest.warns(bc.SevereWarning, match="1 places"):
        found = bc.grid(hindcast, return_period=[1, 10])
    assert found["swh_max"].dims == ("lat", "lon", "return_period", "kind")
    assert found["swh_max"].attrs["units"] == "m"
    expected = np.array([1, 2, 3]) * math.sqrt(math.log(2922))
    assert found["swh_max"].sel(lat=60, return_period=1, kind="classical").values == pytest.approx(expected, rel=0.05)
    alone = bc.contours(hindcast, at=(60, 2), return_period=10, kind="buffered").design_states.iloc[:2, 3:5].to_numpy()
    place = found.sel(lat=60, lon=2, return_period=10, kind="buffered")
    assert [place["swh_max"], place["pp1d_max"]] == pytest.approx(alone.diagonal())
    assert place["pp1d_at_peak"] == pytest.approx(alone[0, 1])
    assert found["severity"].values.tolist() == [["none"] * 3, ["failed", "failed", "severe"]]
    assert found["swh_max"][1, :2].isnull().all()
    assert "none of the 8766 rows" in found["reason"].values[1, 0]
    assert "seasons-missing" in found["codes"].values[1, 2].split()
    found.to_netcdf(tmp_path / "design.nc")
    xr.testing.assert_equal(xr.load_dataset(tmp_path / "design.nc"), found)


def test_any_chunks_give_the_same(hindcast):
    eager = bc.grid(hindcast, return_period=5, kind="iform")
    for chunks in ({"lon": 1}, {"valid_time": 1000}):
        lazy = bc.grid(hindcast.transpose("lat", "valid_time", "lon").chunk(chunks), return_period=5, kind="iform")
        assert lazy["swh_max"].chunks and lazy["reason"].chunks
        xr.testing.assert_identical(lazy.compute(), eager)


def test_a_mistake_in_the_call_is_raised_at_once(hindcast):
    for keywords, words in (
        ({"kind": "iforn"}, "iform"),
        ({"columns": ["swh", "tp0"]}, "tp0"),
        ({"where": "ice < 1"}, "ice"),
        ({"ignore_times": True}, "state_hours"),
    ):
        with pytest.raises(ValueError, match=words):
            bc.grid(hindcast.chunk(), return_period=5, **keywords)


def test_a_cluster_holds_only_a_few_chunks_at_once():
    def resident():
        import psutil

        return psutil.Process().memory_info().rss

    def peak():
        with open("/proc/self/status") as status:
            return next(1024 * int(line.split()[1]) for line in status if line.startswith("VmHWM"))

    def block(scales):
        height = 0.01 + np.random.default_rng(3).weibull(2, (87660, 1)) * scales
        return np.stack([height, 5 + height + np.random.default_rng(4).random((87660, 1))])

    # 1.1 GB in chunks of 14 MB. Most of it is land, which is read but takes no time to fit.
    scales = dask.array.from_array(np.where(np.arange(800) % 100 == 0, 2.0, np.nan), chunks=10)
    values = scales.map_blocks(block, new_axis=[0, 1], chunks=(2, 87660, 10), meta=np.empty((0, 0, 0)))
    times = pd.date_range("2001-01-01", periods=87660, freq="h")
    dataset = xr.Dataset({"hs": (("time", "node"), values[0]), "tp": (("time", "node"), values[1])}, {"time": times})
    lazy = bc.grid(dataset, return_period=1, kind="classical", force=True)
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            worker_dashboard_address="127.0.0.1:0",
        ) as cluster,
        Client(cluster) as client,
    ):
        before = client.run(resident)
        found = lazy.compute()
        growth = [each - before[worker] for worker, each in client.run(peak).items()]
    assert found["hs_max"].values[::100].ravel() == pytest.approx(2 * math.sqrt(math.log(8766)), rel=0.03)
    assert (found["severity"] == "failed").sum() == 792
    assert max(growth) < values.nbytes / 4


def test_a_place_has_its_own_flags_and_layers_and_no_others(hindcast):
    site = hindcast.isel(lat=0, lon=[1])
    meanings = {"flag_values": [1, 4], "flag_meanings": "good bad"}
    site["mwd_qc"] = xr.where(site["swh"] > 3, 4, 1).assign_attrs(meanings)
    site["swh_qc"] = xr.where(site["swh"] < 0.5, 4, 1).assign_attrs(meanings)
    site = site.assign_coords(month=site["valid_time"].dt.month)
    good = site[["swh", "pp1d"]].where((site["swh"] >= 0.5) & (site["month"] != 6) & (site["month"] != 7))
    expected = bc.contours(good.isel(lon=0), return_period=5).design_values["highest"][0]
    is_late = site["valid_time"].dt.year > 2002
    layered = xr.concat([site.where(~is_late), site.where(is_late)], pd.Index([1, 5], name="expver"))
    for each in (site, layered, layered.chunk(expver=1)):
        found = bc.grid(each, return_period=5, where="month != 6 and (month != 7) & (swh > 0)")
        assert found["swh_max"].sel(kind="classical").values.ravel() == pytest.approx([expected])


def test_a_real_mooring_gives_what_one_study_gives(public_data):
    for name in ("copernicus_61198.nc", "copernicus_fino1.nc"):
        with xr.open_dataset(public_data / "netcdf" / name) as dataset:
            study = bc.contours(dataset, return_period=1, kind="classical", force=True)
            found = bc.grid(dataset, return_period=1, kind="classical", columns=study.variables, force=True)
        assert found[study.variables[0] + "_max"].max() == pytest.approx(study.design_values["highest"][0])
