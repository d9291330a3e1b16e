"""A DXF file as ezdxf's document, or the reason why it is none."""

import codecs
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ezdxf.document import Drawing
from ezdxf.filemanagement import read, readfile

from sheettruss.model.limits import MOST_BYTES, too_large
from sheettruss.model.problems import ModelError, damaged, refusal

_EXPORT = "In the CAD program, use Save As or Export and choose DXF."
logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # or its remarks on handles would reach the terminal


def open_drawing(path: Path) -> Drawing:
    """A damaged file is not salvaged, since part of a truss can pass for the whole."""
    start = _start_of(path)
    if not start.strip():
        raise refusal("The file is empty.", _EXPORT)
    if re.match(rb"AC\d[\d.]{2}", start):
        raise refusal("This is a DWG file, and only DXF can be read.", _EXPORT)
    if not re.search(rb"\AAutoCAD Binary DXF|0\s+SECTION\s", start):
        raise refusal("This is not a DXF file.", _EXPORT)
    with refusing_damage():
        if not start.startswith(codecs.BOM_UTF8):
            return readfile(path, errors="replace")
        with path.open(encoding="utf-8-sig", errors="replace") as text:
            return read(text)


def _start_of(path: Path) -> bytes:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise too_large(f"The file is larger than {MOST_BYTES // 2**20:,} MB.")
        with path.open("rb") as file:
            return file.read(2**16)
    except OSError as error:
        raise refusal(f"The file cannot be opened: {error.strerror}.", "Check its name and folder.") from None


@contextmanager
def refusing_damage() -> Iterator[None]:
    try:
        yield
    except ModelError:
        raise
    except Exception as error:  # ezdxf raises whatever a bad value happens to cause
        line = re.search(r"\bline:? (\d+)", str(error))
        raise damaged(
            f"The drawing is damaged{f' near line {line[1]}' if line else ' or cut short'}.",
            "Open it in the CAD program, with RECOVER if need be, and save it as DXF again.",
        ) from None
