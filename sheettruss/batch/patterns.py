"""Which models the command's files, folders and patterns stand for."""

import fnmatch
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from sheettruss.batch.naming import is_csv_model, is_our_output, is_workbook_name
from sheettruss.reading.files.inputs import csv_files, is_csv_name


def find_inputs(arguments: Sequence[str]) -> list[Path]:
    """Each model once. An argument that finds none is kept."""
    found: dict[tuple[str, str], Path] = {}
    for argument in arguments:
        path = with_home(Path(argument))
        if os.path.isdir(path):  # noqa: PTH112 - unlike Path's, it never raises
            paths = list(_in_folder(path))
        elif os.path.lexists(path):
            # Where the shell has expanded *.xlsx, outputs and lock files are among the arguments.
            if len(arguments) > 1 and (path.name.startswith(("~$", ".~")) or is_our_output(path)):
                continue
            paths = [path]
        else:
            matches = sorted(_matches(Path(), path.parts))
            paths = [model for match in matches for model in _models_at(match, is_csv_name(path.name))]
        for model in paths or [path]:  # A link to a file is an input of its own.
            found.setdefault((os.path.realpath(model.parent), os.path.normcase(model.name)), model)
    return list(found.values()) or [Path(argument) for argument in dict.fromkeys(arguments)]


def with_home(path: Path) -> Path:
    """No shell expands ~ on Windows, in a service file, or after an equals sign."""
    return path if os.path.lexists(path) else Path(os.path.expanduser(path))  # noqa: PTH111 - never raises


def _matches(folder: Path, parts: Sequence[str]) -> Iterator[Path]:
    """Brackets are part of a name, unless they stand beside * or ? and no name has them."""
    if not parts:
        yield from [folder] * os.path.lexists(folder)
        return
    first, *rest = parts
    if first == "**":
        children = list(_folders_under(folder))
    elif re.search("[*?]", first) and first != Path(first).anchor:
        names = []
        with suppress(OSError):
            names = [path.name for path in folder.iterdir() if first[0] == "." or path.name[0] != "."]
        names = fnmatch.filter(names, first.replace("[", "[[]")) or fnmatch.filter(names, first)
        children = [folder / name for name in names]
    else:
        children = [folder / first]
    for child in children:
        yield from _matches(child, rest)


def _folders_under(root: Path) -> Iterator[Path]:
    """Each once, however links loop."""
    seen = set()
    for folder, inner, _ in os.walk(root, followlinks=True):
        is_new = (real := os.path.realpath(folder)) not in seen
        inner[:] = sorted(name for name in inner if is_new and name[0] != ".")
        seen.add(real)
        yield from [Path(folder)] * is_new


def _models_at(path: Path, wants_csv: bool = False) -> Iterator[Path]:
    if path.is_dir():
        yield from _in_folder(path)
    elif (wants_csv and is_csv_name(path.name)) or (is_workbook_name(path.name) and not is_our_output(path)):
        yield path


def _in_folder(folder: Path) -> Iterator[Path]:
    with suppress(OSError):
        for path in [folder, *sorted(folder.iterdir())]:
            if not path.is_dir():
                yield from _models_at(path)
            elif is_csv_model(file.name for file in csv_files(path)):
                yield path
