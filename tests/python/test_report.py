"""The report, in headless Chromium."""

import csv
import shutil

import numpy as np
import pandas as pd
import pytest

import buffered_contours as bc

HOSTILE = '=1+"</script><img src=x onerror=alert(1)>'


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium")
    if not program:
        pytest.skip("chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def study(frame, tmp_path):
    frame = frame.rename(columns={"Tz (s)": HOSTILE}).drop(frame.loc["2002-03-11":"2002-04-30"].index)
    found = bc.contours(frame, columns=["1", "2"], return_period=[1, 50], resamples=19, months=True, title=HOSTILE)
    found.write_report(tmp_path / "report.html")
    return found


@pytest.fixture
def page(browser, study, tmp_path):
    """It fails the test at any message, dialog or request."""
    own = browser.new_page()
    events = []
    for name in ("console", "pageerror", "dialog"):
        own.on(name, lambda event: events.append(event))
    own.on("request", lambda request: request.url.endswith("report.html") or events.append(request.url))
    own.goto((tmp_path / "report.html").as_uri())
    yield own
    own.close()
    assert events == []


def rows_of(page, name):
    return page.locator(f'table[data-name="{name}"]').evaluate(
        "t => [...t.rows].map(r => [...r.cells].map(c => c.textContent))"
    )


def test_it_opens_with_the_values_and_the_diagnostics(page, study):
    assert page.locator("h1").text_content().endswith(HOSTILE)
    assert page.locator("h2").all_text_contents()[:3] == ["Design values", "The site and its data", "Extremes"]
    name, height, band, *_ = rows_of(page, "design values")[4]
    assert (name, float(height)) == (
        "50-year buffered",
        pytest.approx(study.contours[3].vertices[:, 0].max(), abs=0.005),
    )
    assert float(band.split(" to ")[0]) < float(height) < float(band.split(" to ")[1])
    assert "confidence bands" in next(row[3] for row in rows_of(page, "diagnostics") if row[1] == "short-record")
    # Ten of the days of March are left, and none of April.
    assert rows_of(page, "coverage")[2][:6] == ["2002", "100", "100", "32", "0", "100"]


def test_hovering_gives_values_until_the_contour_is_switched_off(page, study):
    line = page.locator('polygon[data-contour="50-year buffered"]').first
    line.scroll_into_view_if_needed()
    top = """p => { const highest = [...p.points].sort((a, b) => a.y - b.y)[0];
                    const { x, y } = highest.matrixTransform(p.getScreenCTM()); return [x, y] }"""
    x, y = line.evaluate(top)
    page.mouse.move(x, y)
    name, height, period = page.locator("#tip").text_content().split("\n")
    assert (name, period.rpartition(": ")[0]) == ("50-year buffered", HOSTILE)
    assert float(height.removeprefix("Hs (m): ")) == pytest.approx(study.contours[3].vertices[:, 0].max(), abs=0.02)
    page.get_by_label("50-year buffered").first.uncheck()
    assert not line.is_visible()
    page.mouse.move(x, y)
    assert page.locator("#tip").is_hidden() or "50-year buffered" not in page.locator("#tip").text_content()
    page.get_by_label("50-year buffered").first.check()
    assert line.is_visible()


def test_a_table_is_saved_with_no_formula_in_it(page):
    with page.expect_download() as download:
        page.locator('table[data-name="contours"] + button').click()
    with open(download.value.path(), encoding="utf-8-sig", newline="") as file:
        saved = list(csv.reader(file))
    assert download.value.suggested_filename == "contours.csv"
    assert saved == [["'" + cell if cell == HOSTILE else cell for cell in row] for row in rows_of(page, "contours")]


def test_it_is_whole_without_scripts_and_fits_a4(browser, study, tmp_path):
    # The width of A4 within its margins.
    own = browser.new_page(java_script_enabled=False, viewport={"width": 672, "height": 1000})
    own.goto((tmp_path / "report.html").as_uri())
    own.emulate_media(media="print")
    assert own.locator("button, input").count() == 0
    boxes = [each.bounding_box() for each in own.locator("table:visible, svg").all()]
    assert len(boxes) > 15
    assert max(each["x"] + each["width"] for each in boxes) <= 672.5
    own.close()


def test_thirty_hourly_years_take_under_two_megabytes(reference, tmp_path):
    frame = bc.read_model(reference / "models" / "swell.toml").sample(262_980)
    frame = frame.set_axis(pd.date_range("1990-01-01", periods=len(frame), freq="h"))
    frame["MWD"] = np.arange(len(frame)) % 360
    study = bc.contours(frame, return_period=[1, 10, 100], resamples=19, sectors=12, direction_column="MWD")
    study.write_report(tmp_path / "report.html")
    assert (tmp_path / "report.html").stat().st_size < 2_000_000
