"""Which files are inputs, and what their outputs are called."""

import glob
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import takewhile
from pathlib import Path

from sheettruss.model.stamp import stamp_of
from sheettruss.reading.files.inputs import WORKBOOK_SUFFIXES, csv_files, is_hidden
from sheettruss.schema import spellings

OUTPUT_ENDINGS = (".results.xlsx", ".errors.xlsx", ".outdated.xlsx")
_MODEL_WORDS = spellings.expanded(f"{spellings.SHEETS['Nodes']} {spellings.SHEETS['Members']}")


@dataclass(frozen=True)
class Outputs:
    results: Path
    errors: Path
    outdated: Path
    is_named_by_user: bool = False

    @classmethod
    def beside(cls, folder: Path, stem: str) -> "Outputs":
        results, errors, outdated = (folder / (stem + ending) for ending in OUTPUT_ENDINGS)
        return cls(results, errors, outdated)

    @classmethod
    def named(cls, results: Path) -> "Outputs":
        others = cls.beside(results.parent, results.stem.removesuffix(".results"))
        return cls(results, others.errors, others.outdated, is_named_by_user=True)


def is_workbook_name(name: str) -> bool:
    lowered = name.lower()
    return lowered.endswith(WORKBOOK_SUFFIXES) and not is_hidden(name) and not lowered.endswith(OUTPUT_ENDINGS)


def is_csv_model(names: Iterable[str]) -> bool:
    """Whether one of these CSV files is named for the nodes or the members."""
    words = (word for name in names for word in re.split(r"[\W_]+", name)[:-1])
    return any(spellings.simplified(word) in _MODEL_WORDS for word in words)


def is_our_output(path: Path, results: Path | None = None) -> bool:
    """Not so for one that was saved over an input: that input's `results` must not go on passing for current."""
    with suppress(OSError):
        results = results or Outputs.beside(path.parent, path.stem).results
        return path.is_file() and stamp_of(path) is not None and not results.exists()
    return False


def find_inputs(arguments: Sequence[str]) -> list[Path]:
    """The models that files, folders and patterns stand for, each once. An argument that finds none is kept."""
    found: dict[str, Path] = {}
    for argument in arguments:
        if os.path.isdir(argument):  # noqa: PTH112 - unlike Path's, it never raises
            paths = list(_in_folder(Path(argument)))
        elif os.path.lexists(argument):
            path = Path(argument)
            # Where the shell has expanded *.xlsx, outputs and lock files are among the arguments.
            if len(arguments) > 1 and (path.name.startswith(("~$", ".~")) or is_our_output(path)):
                continue
            paths = [path]
        else:
            matches = sorted(glob.glob(os.path.expanduser(argument), recursive=True))  # noqa: PTH111, PTH207 - Path.glob takes no absolute pattern
            paths = [path for match in map(Path, matches) for path in _models_at(match)]
        for path in paths or [Path(argument)]:
            found.setdefault(os.path.normcase(os.path.abspath(path)), path)  # noqa: PTH100 - a link is an input of its own
    return list(found.values()) or [Path(argument) for argument in dict.fromkeys(arguments)]


def _models_at(path: Path) -> Iterator[Path]:
    if path.is_dir():
        yield from _in_folder(path)
    elif is_workbook_name(path.name) and not is_our_output(path):
        yield path


def _in_folder(folder: Path) -> Iterator[Path]:
    with suppress(OSError):
        for path in [folder, *sorted(folder.iterdir())]:
            if not path.is_dir():
                yield from _models_at(path)
            elif is_csv_model(file.name for file in csv_files(path)):
                yield path


def output_stems(names: Iterable[str]) -> dict[str, str]:
    """For inputs in one folder: `roof.xlsx` gives `roof`, and any other name stays whole.

    Where two would be the same on a disk that ignores letter case, the later ones are numbered.
    """
    stems, taken = {}, set()
    for name in sorted(names, key=lambda name: (not name.endswith(".xlsx"), name)):
        stem = first = name[:-5] if name.lower().endswith(".xlsx") else name
        number = 1
        while stem.casefold() in taken:
            number += 1
            stem = f"{first}~{number}"
        taken.add(stem.casefold())
        stems[name] = stem
    return stems


def plan_outputs(inputs: Sequence[Path], out_dir: Path | None) -> dict[Path, Outputs]:
    """No two inputs share an output. In `out_dir`, inputs of one name keep the folders that tell them apart."""
    places = {path: path if path.name not in ("", "..") else path.resolve() for path in inputs}
    stems = {folder: _stems_in(folder, places.values()) for folder in {place.parent for place in places.values()}}
    stem = {path: stems[place.parent][place.name] for path, place in places.items()}
    if out_dir is None:
        return {path: Outputs.beside(places[path].parent, stem[path]) for path in inputs}
    uses = Counter(name.casefold() for name in stem.values())
    clashing = {path: places[path].absolute().parent.parts for path in inputs if uses[stem[path].casefold()] > 1}
    shared = len(list(takewhile(lambda parts: len(set(parts)) == 1, zip(*clashing.values(), strict=False))))
    return {
        path: Outputs.beside(
            out_dir.joinpath(*(re.sub(r"^\.\.$|[:\\/]", "_", part) for part in clashing.get(path, ())[shared:])),
            stem[path],
        )
        for path in inputs
    }


def _stems_in(folder: Path, inputs: Iterable[Path]) -> dict[str, str]:
    """Workbooks that were not asked for count too, so that a name does not depend on who else is solved."""
    names = {path.name for path in inputs if path.parent == folder}
    with suppress(OSError):
        names |= {path.name for path in folder.iterdir() if is_workbook_name(path.name)}
    return output_stems(names)


def first_clash(inputs: Iterable[Path], outputs: Iterable[Outputs], extras: Iterable[Path]) -> Path | None:
    """A file that the user has named to be written, and that is an input or is written for another purpose."""
    outputs = list(outputs)
    named = [*(output.results for output in outputs if output.is_named_by_user), *extras]
    if not named:
        return None
    taken = {_identity(path) for path in inputs}
    for output in outputs:
        taken |= set(
            map(_identity, [output.errors, output.outdated, *[output.results] * (not output.is_named_by_user)])
        )
    for path in named:
        if _identity(path) in taken:
            return path
        taken.add(_identity(path))
    return None


def _identity(path: Path) -> object:
    with suppress(OSError):
        if (status := path.stat()).st_ino:
            return status.st_dev, status.st_ino
    return os.path.normcase(os.path.realpath(path))
