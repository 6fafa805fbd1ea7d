"""The manual's Python runs, its walk-through shows what the tool prints, and its links lead somewhere."""

import gzip
import os
import re
import subprocess
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import buffered_contours as bc

ROOT = Path(__file__).resolve().parents[2]
NUMBER = r"\d+\.\d+"


def blocks_of(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", (ROOT / page).read_text("utf-8"), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_runs(page, frame, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    frame.to_csv("synthetic.csv")
    names = {}
    exec("".join(blocks_of(page, "python")), names)
    plt.close("all")
    assert isinstance(names["study"], bc.Study) and (tmp_path / "site.png").exists()


def test_the_walk_through_shows_what_is_printed(public_data, tool, tmp_path):
    for year in (1990, 2000, 2005, 2007):
        original = public_data / "formats" / f"ndbc_44005_{year}.txt"
        (tmp_path / f"44005h{year}.txt.gz").write_bytes(gzip.compress(original.read_bytes()))
    commands = [each for block in blocks_of("docs/guide.md", "console") for each in block.split("$ bcontour")[1:]]
    assert len(commands) == 5
    for each in commands:
        arguments, *shown = each.splitlines()
        done = subprocess.run(
            f'"{os.environ["BUFFERED_CONTOURS_TOOL"]}" {arguments}',
            shell=True,
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=True,
        )
        printed = {
            re.sub(NUMBER, "#", " ".join(line.split())): line for line in (done.stdout + done.stderr).splitlines()
        }
        for line in (line for line in shown if line != "..."):
            own = printed[re.sub(NUMBER, "#", " ".join(line.split()))]
            numbers = [[float(number) for number in re.findall(NUMBER, text)] for text in (line, own)]
            # Another compiler may round a last digit the other way.
            assert numbers[0] == pytest.approx(numbers[1], rel=0.01)


def test_links_lead_somewhere():
    def anchors(page):
        titles = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
        return [re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in titles]

    broken = []
    for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")]:
        for link in re.findall(r'(?:\]\(|src=")(?!https?:)([^)"\s]+)[)"]', page.read_text("utf-8")):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, link))
    assert broken == []
