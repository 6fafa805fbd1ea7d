"""Runs the README's Python program on the installed package. Usage: try_wheel.py CHECKOUT"""

import os
import re
import sys
import tempfile
from pathlib import Path

import pandas as pd

import buffered_contours as bc

root = Path(sys.argv[1]).resolve()
assert root not in Path(bc.__file__).resolve().parents
os.chdir(tempfile.mkdtemp())
sample = bc.read_model(root / "examples" / "models" / "swell.toml").sample(87_660)
sample.set_axis(pd.date_range("2000", periods=len(sample), freq="h", name="time")).to_csv("synthetic.csv")
for block in re.findall(r"^```python\n(.*?)^```", (root / "README.md").read_text("utf-8"), re.MULTILINE | re.DOTALL):
    exec(block)
assert Path("site.png").is_file()
