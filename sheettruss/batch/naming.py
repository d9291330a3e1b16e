"""What inputs and their outputs are called."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import takewhile
from pathlib import Path

from sheettruss.model.stamp import stamp_of, stamp_of_page
from sheettruss.reading.files.inputs import WORKBOOK_SUFFIXES, is_hidden
from sheettruss.schema import spellings

OUTPUT_ENDINGS = (".results.xlsx", ".errors.xlsx", ".outdated.xlsx")
VIEW_ENDING = ".view.html"
_MODEL_WORDS = spellings.expanded(f"{spellings.SHEETS['Nodes']} {spellings.SHEETS['Members']}")


@dataclass(frozen=True)
class Outputs:
    results: Path
    errors: Path
    outdated: Path
    is_named_by_user: bool = False
    plain_stem: str = ""  # without the number that tells it from another's
    namesakes: tuple[str, ...] = ()  # stems in the folder that differ only by letter case or number
    former: "Outputs | None" = None  # those that the input had under its old spelling

    @property
    def view(self) -> Path:
        return self.errors.with_name(self.stem + VIEW_ENDING)

    @property
    def files(self) -> tuple[Path, ...]:
        return self.results, self.errors, self.outdated, self.view

    @property
    def stem(self) -> str:
        return self.errors.name.rsplit(".", 2)[0]

    @classmethod
    def planned(cls, folder: Path, stem: str, number: int, family: Iterable[str]) -> "Outputs":
        others = (name.rsplit(".", 2)[0] for name in sorted(family))
        namesakes = tuple(other for other in others if other.casefold().startswith(stem.casefold()))
        outputs = cls.beside(folder, stem if number == 1 else f"{stem}~{number}")
        return replace(outputs, plain_stem=stem, namesakes=namesakes)

    @classmethod
    def beside(cls, folder: Path, stem: str) -> "Outputs":
        results, errors, outdated = (folder / (stem + ending) for ending in OUTPUT_ENDINGS)
        return cls(results, errors, outdated, plain_stem=stem)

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
        read_stamp = stamp_of_page if path.suffix.lower() in (".html", ".htm") else stamp_of
        return path.is_file() and read_stamp(path) is not None and not results.exists()
    return False


def output_stems(names: Iterable[str]) -> dict[str, tuple[str, int]]:
    """For inputs in one folder: `roof.xlsx` gives `roof`, any other name stays whole, and equal ones are numbered."""
    stems, uses = {}, Counter[str]()
    for name in sorted(names, key=lambda name: (not name.endswith(".xlsx"), name)):
        stem = stem_of(name)
        uses[stem] += 1
        stems[name] = stem, uses[stem]
    return stems


def stem_of(name: str) -> str:
    return name[:-5] if name.lower().endswith(".xlsx") else name


def outputs_by_family(names: Iterable[str]) -> dict[str, list[str]]:
    """Those named like outputs, by their stem without its letter case and its number."""
    families: dict[str, list[str]] = {}
    for name in names:
        if name.endswith((*OUTPUT_ENDINGS, VIEW_ENDING)):
            families.setdefault(family_of(name.rsplit(".", 2)[0]), []).append(name)
    return families


def family_of(stem: str) -> str:
    return (re.sub(r"(~\d+)+$", "", stem) if "~" in stem else stem).casefold()


def plan_outputs(inputs: Sequence[Path], out_dir: Path | None) -> dict[Path, Outputs]:
    """In `out_dir`, inputs of one name keep the folders that tell them apart. `own_outputs` has the last word."""
    places = {path: path if path.name not in ("", "..") else path.resolve() for path in inputs}
    stems = {folder: _stems_in(folder, places.values()) for folder in {place.parent for place in places.values()}}
    stem = {path: stems[place.parent][place.name] for path, place in places.items()}
    folders = {path: place.parent for path, place in places.items()}
    if out_dir:
        uses = Counter((name.casefold(), number) for name, number in stem.values())
        clashing = {p: folders[p].absolute().parts for p in inputs if uses[stem[p][0].casefold(), stem[p][1]] > 1}
        shared = len(list(takewhile(lambda parts: len(set(parts)) == 1, zip(*clashing.values(), strict=False))))
        folders = {
            path: out_dir.joinpath(*(re.sub(r"^\.\.$|[:\\/]", "_", part) for part in clashing.get(path, ())[shared:]))
            for path in inputs
        }
    families = {folder: outputs_by_family(_names_in(folder)) for folder in set(folders.values())}
    return {
        path: Outputs.planned(folder, *stem[path], families[folder].get(family_of(stem[path][0]), ()))
        for path, folder in folders.items()
    }


def _names_in(folder: Path) -> list[str]:
    with suppress(OSError):
        return [path.name for path in folder.iterdir()]
    return []


def _stems_in(folder: Path, inputs: Iterable[Path]) -> dict[str, tuple[str, int]]:
    """Workbooks that were not asked for count too, so that a name does not depend on who else is solved."""
    return output_stems(
        {path.name for path in inputs if path.parent == folder} | set(filter(is_workbook_name, _names_in(folder)))
    )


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
