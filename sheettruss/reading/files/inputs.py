"""An input as bytes: a workbook, or a folder of CSV files that make one model."""

import hashlib
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from sheettruss.model.limits import MOST_BYTES
from sheettruss.model.problems import ModelError, refusal

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
CSV_SUFFIXES = (".csv", ".tsv")


@dataclass(frozen=True)
class Input:
    name: str
    content: bytes | dict[str, bytes]  # a folder's is by file name

    @cached_property
    def sha256(self) -> str:
        if isinstance(self.content, bytes):
            return hashlib.sha256(self.content).hexdigest()
        listing = (f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in sorted(self.content.items()))
        return hashlib.sha256("".join(listing).encode(errors="replace")).hexdigest()


def is_hidden(name: str) -> bool:
    """Lock files and temporary files, as office programs and sync clients name them."""
    return name.startswith(("~", "."))


def is_csv_name(name: str) -> bool:
    return name.lower().endswith(CSV_SUFFIXES) and not is_hidden(name)


def csv_files(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if is_csv_name(path.name) and path.is_file())


def load(path: Path) -> Input:
    """Raises ModelError for an input past the limit, and OSError for one that cannot be read."""
    is_folder = path.is_dir()
    files = csv_files(path) if is_folder else [path]
    if (size := sum(file.stat().st_size for file in files)) > MOST_BYTES:
        raise refusal(
            f"The input takes {size / 2**30:.1f} GiB; the limit is {MOST_BYTES / 2**30:g} GiB.",
            "Remove whatever is not part of the model.",
        )
    if is_folder:
        return Input(path.resolve().name, {file.name: file.read_bytes() for file in files})
    if not path.is_file():
        raise OSError(0, "It is not a regular file")
    return Input(path.name, path.read_bytes())


def unreadable(error: OSError) -> ModelError:
    if isinstance(error, FileNotFoundError):
        return refusal("There is no such file or folder.", "Check the name, and which folder you are in.")
    return refusal(
        f"The file cannot be read: {error.strerror}.",
        "Check that you may open it, and that no other program is still writing it.",
    )


def not_a_model() -> ModelError:
    return refusal(
        "This is an output that sheettruss wrote, not a model.",
        "Give the workbook that has the Nodes and Members sheets.",
    )
