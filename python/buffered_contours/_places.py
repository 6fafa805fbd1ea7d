"""What a grid's places have in common, and the study of each."""

import re
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from . import _core
from ._datasets import Arrays, Described, described, holds_times
from ._diagnostics import Diagnostic, SevereError
from ._keywords import Given
from ._types import Floats, Foreign


class _StandIn:
    """Three values in place of a variable's, which remember whether they were read."""

    was_read = False

    def __getitem__(self, where: tuple[slice, ...]) -> Floats:
        self.was_read = True
        return np.array([1.0, 2.0, 3.0])[where]


class Layout:
    """Which variables a place needs. The library decides that on stand-in values, so nothing is loaded."""

    def __init__(self, dataset: Foreign, given: Given) -> None:
        self._dataset = dataset
        lists = {key: each for key, each in dataset.variables.items() if each.ndim == 1 and holds_times(each)}
        times = [each.dims[0] for each in lists.values()] or [own for own in dataset.dims if "time" in str(own).lower()]
        if not times:
            raise ValueError(f"the Dataset has no dimension of time among {list(dataset.dims)}")
        self.time: Hashable = max(times, key=dataset.sizes.get)
        self.clocks: list[Hashable] = [key for key, each in lists.items() if each.dims == (self.time,)]
        if "return_period" in given and "state_hours" not in given and (not self.clocks or "ignore_times" in given):
            raise ValueError(f"a return period needs state_hours, since no times are read from {self.time!r}")
        # ERA5 keeps the last months of a series in a layer of their own.
        self.own_dimensions: list[Hashable] = [self.time, *(each for each in dataset.dims if each == "expver")]
        self.chosen, self.height = self._choose(given)
        self.needed = self._find_needed(given)

    def described(self, dimensions: list[Hashable]) -> list[Described]:
        """All of them, since a flag is judged by the variable that it belongs to."""
        found = []
        for key, each in self._dataset.variables.items():
            own = described(key, each, [dimensions.index(name) for name in each.dims if name in dimensions])
            found.append(own._replace(chunk_lengths=[], type=own.type if self.time in each.dims else ""))
        return found

    def _choose(self, given: Given) -> tuple[list[Hashable], int]:
        naming = ("units", "standard_name", "long_name")
        variables = [
            each._replace(attributes=[own for own in each.attributes if own.name in naming])
            for each in self.described([self.time])
        ]
        series = Arrays("the Dataset", [(str(self.time), 3)], variables, [_StandIn()] * len(variables))
        record = _core.read_record(
            [series], {"ignore_times": True} | {key: given[key] for key in given.keys() & {"columns"}}
        )
        _core.check_options(given, record)
        keys = list(self._dataset.variables)

        def key_of(label: str) -> Hashable:
            # The library may have added a symbol in brackets, or taken off a unit.
            bare = [re.sub(r"\s*[(\[].*", "", each) for each in (label, *map(str, keys))]
            found: Hashable = label if label in keys else keys[bare.index(bare[0], 1) - 1]
            return found

        return [key_of(name) for name, _, _ in record.labels()], record.height()

    def _find_needed(self, given: Given) -> list[Hashable]:
        data = {key: _StandIn() for key in self._dataset.variables}
        series = Arrays("the Dataset", [(str(self.time), 3)], self.described([self.time]), list(data.values()))
        try:
            _core.read_record([series], given | {"ignore_times": True, "columns": list(map(str, self.chosen))})
        except ValueError:
            # A wrong name is found before anything is read. After that, it is only the stand-ins that are refused.
            if not any(each.was_read for each in data.values()):
                raise
        return self.chosen + [key for key, each in data.items() if each.was_read and key not in self.chosen]


class Places(NamedTuple):
    """Studies each place of a block. It pickles, so that it can go to a cluster's workers."""

    # One place, with the data that are the same everywhere.
    common: Arrays
    # For each block, its place among those variables.
    filled: list[int]
    given: Given
    # Of one place's result: the return period, the kind, the variable that is highest, and the variable.
    shape: tuple[int, ...]

    def study(self, *blocks: Foreign) -> tuple[Foreign, ...]:
        ranks = [len(self.common.variables[k].dimensions) for k in self.filled]
        places = np.broadcast_shapes(*(each.shape[:-rank] for each, rank in zip(blocks, ranks, strict=True)))
        spread = [np.broadcast_to(each, places + each.shape[-rank:]) for each, rank in zip(blocks, ranks, strict=True)]
        peaks = np.full((*places, *self.shape), np.nan)
        severity, codes, reason = (np.full(places, "", object) for _ in range(3))
        data = list(self.common.data)
        for place in np.ndindex(places):
            for k, each in zip(self.filled, spread, strict=True):
                data[k] = each[place]
            try:
                study = _core.contours(_core.read_record([self.common._replace(data=data)], self.given), self.given)
                peaks[place] = np.reshape(study.peaks(), self.shape)
                remarks = study.diagnostics()
            except SevereError as withheld:
                remarks = list(withheld.diagnostics)
            except (ValueError, RuntimeError, ArithmeticError, LookupError) as error:
                severity[place], reason[place] = "failed", str(error).removeprefix(self.common.name + ": ")
                continue
            found = [Diagnostic(*each) for each in remarks if each[1] != "note"]
            worst = [each for each in found if each.severity == "severe"] or found
            severity[place], reason[place] = (worst[0].severity, worst[0].message) if worst else ("none", "")
            codes[place] = " ".join(dict.fromkeys(each.code for each in found))
        return peaks, severity, codes, reason
