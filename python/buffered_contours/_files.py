"""Writing a file so that nothing is lost."""

import os
import pathlib
import secrets
import shutil
from collections.abc import Iterable

from ._types import Path, is_of


def files_behind(*sources: object) -> tuple[str, ...]:
    """The full paths of those that are files, or that were opened from one."""
    found: list[str] = []
    for each in sources:
        if isinstance(each, list | tuple) and not any(isinstance(item, int | float) for item in each[:1]):
            found += files_behind(*each)
            continue
        own = getattr(each, "encoding", {}).get("source") if is_of(each, "xarray", "Dataset") else each
        own = getattr(own, "name", None) if hasattr(own, "readable") else own
        if isinstance(own, str | os.PathLike):
            found.append(os.path.realpath(os.path.expanduser(own)))
    return tuple(found)


def write_text(path: Path, text: str, sources: Iterable[str]) -> None:
    """Replaces the file only once all is written, and never one of the sources. A link stays a link."""
    destination = pathlib.Path(os.path.realpath(os.path.expanduser(path)))
    content = text.encode()
    if destination.exists() and any(os.path.exists(each) and destination.samefile(each) for each in sources):
        raise ValueError(f"{path}: this file is what the result was made from; write to another")
    if destination.exists() and not destination.is_file():
        destination.write_bytes(content)
        return
    if destination.exists() and not os.access(destination, os.W_OK):
        raise PermissionError(f"{path}: the file is read-only")
    draft = destination.with_name(f".buffered_contours-{secrets.token_hex(4)}.part")
    try:
        draft.write_bytes(content)
        if destination.exists():
            shutil.copymode(destination, draft)
        draft.replace(destination)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None
    finally:
        draft.unlink(missing_ok=True)
