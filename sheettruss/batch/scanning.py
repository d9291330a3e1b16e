"""A look at the watched folder that opens no file. It is the truth; file-system events only prompt it."""

import os
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sheettruss.batch.naming import (
    VIEW_ENDING,
    Outputs,
    family_of,
    is_csv_model,
    is_workbook_name,
    output_stems,
    outputs_by_family,
)
from sheettruss.reading.files.inputs import is_csv_name, is_hidden

Signature = tuple[object, ...]
_NOT_READ = (".numbers", ".fods", ".xltx", ".xltm")


class Sighting(NamedTuple):
    """Each signature changes when its files do."""

    signature: Signature
    size: int
    is_folder: bool
    out_folder: Path
    stem: tuple[str, int]
    namesakes: tuple[tuple[str, Signature | None], ...]  # the outputs that may be its own

    @property
    def outputs(self) -> Outputs:
        return Outputs.planned(self.out_folder, *self.stem, (name for name, _ in self.namesakes))


@dataclass(frozen=True)
class Folder:
    root: Path
    out_dir: Path | None = None
    recursive: bool = False

    def scan(self) -> dict[str, Sighting]:
        """Every input, by its path. Raises OSError if the folder itself cannot be listed."""
        return dict(self._scan(self.root, _entries(self.root), is_model=False))

    def changed_at(self) -> int:
        """Moves when a file is added, renamed or deleted, as Excel does to save; on a share too."""
        with suppress(OSError):
            return self.root.stat().st_mtime_ns
        return 0

    def _scan(
        self, folder: Path, entries: dict[str, os.DirEntry[str]], is_model: bool
    ) -> Iterator[tuple[str, Sighting]]:
        found: dict[str, tuple[Signature, int, bool]] = {}
        for name, entry in entries.items():
            with suppress(OSError):
                if (is_workbook_name(name) or _is_other_input(name, is_model)) and entry.is_file():
                    found[name] = _signature(entry), entry.stat().st_size, False
                elif entry.is_dir(follow_symlinks=False) and not is_hidden(name):
                    inner = _entries(folder / name)
                    tables = [e for n, e in sorted(inner.items()) if is_csv_name(n)]
                    if is_csv_model(table.name for table in tables):
                        signature = tuple((table.name, _signature(table)) for table in tables)
                        found[name] = signature, sum(table.stat().st_size for table in tables), True
                    if self.recursive and folder / name != self.out_dir:
                        yield from self._scan(folder / name, inner, name in found)

        out_folder, outputs = folder, entries
        if self.out_dir:
            out_folder, outputs = self.out_dir / folder.relative_to(self.root), {}
            with suppress(OSError):
                outputs = _entries(out_folder)
        families, answered = outputs_by_family(outputs), {family_of(stem) for stem, _ in output_stems(found).values()}
        # What is named like an output, and answers no input here, may be somebody's model.
        for family, names in (outputs_by_family(entries) if self.out_dir else families).items():
            for name in names if self.out_dir or family not in answered else ():
                is_passed_over = is_hidden(name) or name.endswith(VIEW_ENDING)
                if not is_passed_over and (seen := _signature_of(entries, name)) and entries[name].is_file():
                    found[name] = seen, 0, False
        for name, stem in output_stems(found).items():
            namesakes = tuple((own, _signature_of(outputs, own)) for own in families.get(family_of(stem[0]), ()))
            yield entries[name].path, Sighting(*found[name], out_folder, stem, namesakes)

    def wake_on_events(self, wake: threading.Event, stop: threading.Event) -> None:
        """Runs until `stop`. Where there are no events, as on many shares, the scans go on regardless."""
        import watchfiles

        while not stop.is_set():
            with suppress(Exception):
                changes = watchfiles.watch(
                    self.root,
                    watch_filter=None,
                    debounce=100,
                    step=50,
                    stop_event=stop,
                    recursive=self.recursive,
                    force_polling=False,
                )
                for _ in changes:
                    wake.set()
            stop.wait(5)


def _is_other_input(name: str, is_in_a_model: bool) -> bool:
    """A CSV file on its own; or a spreadsheet that is not read, and whose sender must be told so."""
    return not is_in_a_model if is_csv_name(name) else name.lower().endswith(_NOT_READ) and not is_hidden(name)


def _entries(folder: Path) -> dict[str, os.DirEntry[str]]:
    with os.scandir(folder) as entries:
        return {entry.name: entry for entry in entries}


def _signature(entry: os.DirEntry[str]) -> Signature:
    status = entry.stat()
    return status.st_size, status.st_mtime_ns, status.st_ctime_ns


def _signature_of(entries: dict[str, os.DirEntry[str]], name: str) -> Signature | None:
    with suppress(KeyError, OSError):
        return _signature(entries[name])
    return None
