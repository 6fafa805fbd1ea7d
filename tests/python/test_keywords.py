"""The keywords that a type checker sees are those of the one table of options."""

from typing import get_type_hints

import pytest

from buffered_contours import _core, _keywords


@pytest.mark.parametrize("command", ["contour", "fit", "extremes", "response", "reliability", "audit", "plan", "grid"])
def test_the_annotations_name_every_keyword(command):
    annotated = get_type_hints(getattr(_keywords, f"{command.capitalize()}Keywords"))
    assert set(annotated) == set(dict(_core.keywords_of(command)))
