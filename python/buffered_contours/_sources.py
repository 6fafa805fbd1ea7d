"""Opens whatever holds a record or a table, for the library to read."""

import contextlib
import gzip
import io
import os
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from . import _core
from ._datasets import Arrays, arrays_of, open_netcdf
from ._keywords import Given
from ._tables import Table, table_of
from ._types import Foreign, is_of


class Text(NamedTuple):
    name: str
    stream: Foreign

    def read(self, size: int) -> bytes:
        try:
            return bytes(self.stream.read(size))
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise ValueError(f"{self.name}: the gzipped file is damaged or cut short") from error


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike | io.IOBase)


def _printable(path: Foreign) -> str:
    return os.fsencode(path).decode(errors="replace")


@contextlib.contextmanager
def opened_text(source: Foreign) -> Iterator[Text]:
    with contextlib.ExitStack() as stack:
        stream: Foreign
        if isinstance(source, io.IOBase):
            content = source.read()
            name = str(getattr(source, "name", "the stream"))
            stream = io.BufferedReader(io.BytesIO(content.encode() if isinstance(content, str) else content))
        else:
            name = _printable(source)
            if "://" in name and not os.path.exists(source):
                raise OSError(f"{name}: only local files are read, and never a URL; download it first")
            stream = stack.enter_context(open(os.path.expanduser(source), "rb"))
        yield Text(name, gzip.GzipFile(fileobj=stream) if stream.peek(2)[:2] == b"\x1f\x8b" else stream)


@contextlib.contextmanager
def opened_table(source: Foreign) -> Iterator[Text | Table]:
    if is_file(source):
        with opened_text(source) as text:
            yield text
    else:
        yield table_of(source)


def _record_source(source: Foreign, stack: contextlib.ExitStack) -> Text | Table | Arrays:
    if is_of(source, "xarray", "Dataset"):
        return arrays_of(source)
    found = stack.enter_context(opened_table(source))
    if isinstance(found, Text) and isinstance(found.stream, io.BufferedReader) and not isinstance(source, io.IOBase):
        start = found.stream.peek(4)[:4]
        if start in (b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF"):
            dataset = open_netcdf(os.path.expanduser(source), start.startswith(b"CDF"))
            return arrays_of(stack.enter_context(dataset), found.name)
    return found


def read_record(data: Foreign, given: Given) -> _core.Record:
    def is_whole(each: object) -> bool:
        return is_file(each) or is_of(each, "pandas", "DataFrame") or is_of(each, "xarray", "Dataset")

    data = list(data) if isinstance(data, Iterator) and not is_file(data) else data
    parts = data if isinstance(data, list | tuple) and data and all(map(is_whole, data)) else [data]
    with contextlib.ExitStack() as stack:
        sources = [_record_source(each, stack) for each in parts]
        first = sources[0]
        # A few bare columns are the variables. More are likely a whole table, of which some must be chosen.
        if isinstance(first, Table) and len(first.columns) <= 3 and not any(each.heading for each in first.columns):
            given = {"columns": [str(k + 1) for k in range(len(first.columns))]} | given
        try:
            return _core.read_record(sources, given)
        except ValueError as error:
            message = str(error).replace(
                "save one of them to a file of its own", "choose one with .sel(), or use grid()"
            )
            if message == str(error):
                raise
            raise ValueError(message) from None
