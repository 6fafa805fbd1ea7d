import math
import pickle
from statistics import NormalDist

import numpy as np
import pytest

import buffered_contours as bc

HEIGHT = bc.Variable("Hs", "weibull", unit="m", scale=0.605, shape=0.867, location=0.322)


def with_period(**parameters):
    return bc.Model([HEIGHT, bc.Variable("T", "lognormal", unit="s", **parameters)], state_hours=1)


def test_a_model_of_functions_is_the_published_one(wind_sea, tool, agree, reference):
    model = with_period(mu=lambda hs: 1.798 * hs**0.134, sigma=lambda x: 0.042 + 0.224 * np.exp(-0.5 * x))
    study = bc.contours(model, return_period=25)
    assert study.contours[0].vertices[:, 0].max() == pytest.approx(0.322 + 0.605 * math.log(25 * 8766) ** (1 / 0.867))
    agree(study, tool("contour", "--model", reference / "models" / "wind_sea.toml", "--return-period", 25))
    assert (model.variables, model.units, model.state_hours) == (["Hs", "T"], ["m", "s"], 1)


@pytest.mark.parametrize(
    "function",
    [
        lambda x: -(x**2) - -3 + (-2.0) ** 2 / x,
        lambda x: 2**-x * np.sqrt(x) + abs(1 - x) + np.log(x) * np.float32(0.5),
        lambda x: np.where((x > 1) & (x <= 2), x, np.maximum(1e-3, np.clip(x, 0.5, 0.7))),
        lambda x: np.log1p(x) * np.expm1(-x) + np.cbrt(x) - np.hypot(-x, -2),
        lambda x, a=4: a * np.tanh(np.square(x)) ** 3**0.5,
    ],
)
def test_a_function_is_written_out_as_numpy_evaluates_it(function):
    states = bc.Model([HEIGHT, bc.Variable("Y", "normal", mean=function, sd=1e-12)]).sample(500).to_numpy()
    assert states[:, 1] == pytest.approx(function(states[:, 0]), abs=1e-10)


def test_arguments_go_by_name_before_order():
    first = [bc.Variable(name, "normal", mean=mean, sd=1e-9) for name, mean in (("a", 1), ("wind speed", 5), ("c", 9))]
    model = bc.Model([*first, bc.Variable("d", "normal", mean=lambda c, a: c - a, sd=1e-9)])
    assert model.sample(1)["d"][0] == pytest.approx(8)
    with pytest.raises(ValueError, match=r"takes \(h\)"):
        bc.Model([*first, bc.Variable("d", "normal", mean=lambda h: h, sd=1)])
    with pytest.raises(ValueError, match=r"takes \(c, b\)"):
        bc.Model([*first, bc.Variable("d", "normal", mean=lambda c, b: c - b, sd=1)])


def test_what_cannot_be_a_model_is_refused():
    with pytest.raises(ValueError, match="math module"):
        with_period(mu=lambda hs: math.exp(hs), sigma=1)
    with pytest.raises(ValueError, match="cannot use if"):
        with_period(mu=lambda hs: max(hs, 1), sigma=1)
    with pytest.raises(ValueError, match="^T: .*sigma"):
        with_period(mu=1, sigma=-1)
    with pytest.raises(ZeroDivisionError):
        with_period(mu=lambda hs: 1 / 0, sigma=1)


def test_a_copula_of_normals_has_the_closed_form():
    model = bc.Model(
        [bc.Variable(name, "normal", mean=0, sd=1) for name in "xy"], correlation=np.array([[1, 0.6], [0.6, 1]])
    )
    contour = bc.contours(model, probability=0.01, kind="classical").contours[0]
    deviations = np.sqrt(1 + 1.2 * contour.directions.prod(axis=1))
    assert contour.levels == pytest.approx(NormalDist().inv_cdf(0.99) * deviations)
    assert contour.return_period is None


def test_a_fit_is_saved_and_pickled_whole(frame, tmp_path):
    model = bc.fit(frame, title='A "quoted" site')
    model.write(tmp_path / "site.toml")
    direct = bc.contours(frame, return_period=10)
    for source in (model, direct.model, tmp_path / "site.toml", pickle.loads(pickle.dumps(model))):
        assert bc.contours(source, return_period=10).contours[1].vertices == pytest.approx(direct.contours[1].vertices)
    assert direct.contours[0].vertices[:, 0].max() == pytest.approx(2 * math.sqrt(math.log(29220)), rel=0.06)
    with pytest.raises(ValueError, match="recipe needs data"):
        bc.contours(model, return_period=1, recipe="ew-hs-tz")
