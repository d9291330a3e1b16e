"""A look at the watched folder that opens no file. It is the truth; file-system events only prompt it."""

import os
import threading
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from sheettruss.batch.naming import OUTPUT_ENDINGS, Outputs, is_csv_model, is_workbook_name, output_stems
from sheettruss.reading.files.inputs import is_csv_name, is_hidden

Signature = tuple[object, ...]


class Sighting(NamedTuple):
    """Each signature changes when its files do."""

    signature: Signature
    size: int
    is_folder: bool
    out_folder: Path
    stem: str
    output_signatures: tuple[Signature | None, ...]  # of the results and the errors

    @property
    def outputs(self) -> Outputs:
        return Outputs.beside(self.out_folder, self.stem)


@dataclass(frozen=True)
class Folder:
    root: Path
    out_dir: Path | None = None
    recursive: bool = False

    def scan(self) -> dict[str, Sighting]:
        """Every input, by its path. Raises OSError if the folder itself cannot be listed."""
        return dict(self._scan(self.root, _entries(self.root)))

    def _scan(self, folder: Path, entries: dict[str, os.DirEntry[str]]) -> Iterator[tuple[str, Sighting]]:
        found: dict[str, tuple[Signature, int, bool]] = {}
        for name, entry in entries.items():
            with suppress(OSError):
                if is_workbook_name(name) and entry.is_file():
                    found[name] = _signature(entry), entry.stat().st_size, False
                elif entry.is_dir(follow_symlinks=False) and not is_hidden(name):
                    inner = _entries(folder / name)
                    tables = [e for n, e in sorted(inner.items()) if is_csv_name(n)]
                    if is_csv_model(table.name for table in tables):
                        signature = tuple((table.name, _signature(table)) for table in tables)
                        found[name] = signature, sum(table.stat().st_size for table in tables), True
                    if self.recursive:
                        yield from self._scan(folder / name, inner)

        out_folder, outputs = folder, entries
        if self.out_dir:
            out_folder, outputs = self.out_dir / folder.relative_to(self.root), {}
            with suppress(OSError):
                outputs = _entries(out_folder)
        for name, stem in output_stems(found).items():
            written = tuple(_signature_of(outputs, stem + ending) for ending in OUTPUT_ENDINGS[:2])
            yield entries[name].path, Sighting(*found[name], out_folder, stem, written)

    def wake_on_events(self, wake: threading.Event, stop: threading.Event) -> None:
        """Runs until `stop`. Where there are no events, as on many shares, the scans go on regardless."""
        import watchfiles

        while not stop.is_set():
            with suppress(Exception):
                changes = watchfiles.watch(
                    self.root,
                    watch_filter=None,
                    debounce=100,
                    step=20,
                    stop_event=stop,
                    recursive=self.recursive,
                    force_polling=False,
                )
                for _ in changes:
                    wake.set()
            stop.wait(5)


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
