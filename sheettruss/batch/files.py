"""Writing a file whole or not at all, and never over somebody else's."""

import errno
import os
import re
import secrets
import zipfile
from contextlib import suppress
from pathlib import Path

from sheettruss.model.problems import NOWHERE, Problem
from sheettruss.model.stamp import MARKER, stamp_of, stamp_of_page

_TEMPORARY = re.compile(r"\.st[0-9a-f]{6}\.tmp|\.sheettruss-[0-9a-f]{16}\.tmp")
_LONGEST_PATH = 259  # on Windows, by default


class NameTaken(OSError):
    pass


def write_whole(path: Path, data: bytes, may_replace: bool = True) -> None:
    if may_replace and path.is_file():
        path.replace(path)  # Fails at no cost while Excel has it open.
    try:
        _write_and_rename(path, data, may_replace)
    except FileNotFoundError:
        # A watcher that was just starting may have cleared the temporary file away.
        _write_and_rename(path, data, may_replace)


def _write_and_rename(path: Path, data: bytes, may_replace: bool) -> None:
    # No longer than any output's name, so that it fits wherever that does.
    temporary = path.parent / f".st{secrets.token_hex(3)}.tmp"
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if may_replace or not _linked(temporary, path):
            temporary.replace(path)
    finally:
        with suppress(OSError):
            temporary.unlink()


def _linked(temporary: Path, path: Path) -> bool:
    """Unlike renaming, this fails if another process has just taken the name. Not every disk can do it."""
    try:
        path.hardlink_to(temporary)
    except FileExistsError:
        raise NameTaken(errno.EEXIST, "another process has just written it") from None
    except (OSError, NotImplementedError):
        return False
    return True


def clear_temporary_files(folder: Path) -> None:
    with suppress(OSError):
        for path in folder.glob(".s*.tmp"):
            if _TEMPORARY.fullmatch(path.name):
                path.unlink(missing_ok=True)


def is_ours(path: Path) -> bool:
    """Raises OSError if the file is there but cannot be read."""
    try:
        if not path.is_file():
            return False
        if path.suffix.lower() == ".html":
            return stamp_of_page(path) is not None
        return stamp_of(path) is not None if zipfile.is_zipfile(path) else MARKER.encode() in path.read_bytes()
    except FileNotFoundError:
        return False


def replace_ours(path: Path, data: bytes, even_if_foreign: bool = False) -> None:
    if (is_there := path.exists()) and not (path.is_file() if even_if_foreign else is_ours(path)):
        raise FileExistsError(errno.EEXIST, "not ours", str(path))
    path.parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, data, may_replace=is_there or path.is_symlink())


def remove_ours(path: Path) -> None:
    if is_ours(path):
        path.unlink(missing_ok=True)


def cannot_write(path: Path, error: OSError) -> Problem:
    if isinstance(error, FileExistsError) and error.filename == str(path):
        problem = f"{path.name} is in the way: sheettruss did not write it, so it will not replace it."
        fix = f"Move or rename {path.name}."
    elif error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY, errno.ETXTBSY) and os.path.lexists(path):
        problem = (
            f"{path.name} cannot be replaced, probably because it is open in Excel. What it shows may be out of date."
        )
        fix = f"Close {path.name}."
    elif error.errno in (errno.ENOSPC, errno.EDQUOT):
        problem, fix = f"{path.name} cannot be written: the disk is full.", "Free some space."
    elif error.errno == errno.ENAMETOOLONG or (
        error.errno == errno.ENOENT and len(str(path.absolute())) > _LONGEST_PATH
    ):
        problem, fix = (
            f"{path.name} cannot be written: the name is too long.",
            "Give the input or its folder a shorter name.",
        )
    else:
        problem = f"{path.name} cannot be written: {error.strerror}."
        fix = f"Check that {path.parent} is a folder in which you may write."
    return Problem("Error", *NOWHERE, problem, fix)
