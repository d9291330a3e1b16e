"""The properties by which an output says that we wrote it, and from what."""

import zipfile
import zlib
from dataclasses import dataclass, fields
from pathlib import Path
from xml.parsers import expat

from sheettruss.version import FORMAT_VERSION, __version__

# In outputs that are not workbooks, and so have no properties.
MARKER = "Written by sheettruss"


@dataclass(frozen=True)
class Stamp:
    kind: str  # "results", "errors" or "summary"
    input_sha256: str = ""  # empty in errors that are not the input's fault, so that they never pass for current
    version: str = __version__
    format_version: str = str(FORMAT_VERSION)

    def properties(self) -> dict[str, str]:
        return {_property(field.name): getattr(self, field.name) or "none" for field in fields(self)}


def _property(field: str) -> str:
    return f"sheettruss {field.replace('_', ' ')}"


def stamp_of(path: Path) -> Stamp | None:
    """None for a file that we did not write. Raises OSError for one that cannot be read."""
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                return stamp_in(archive)
        except (zipfile.BadZipFile, ValueError):
            return None


def stamp_in(archive: zipfile.ZipFile) -> Stamp | None:
    found: dict[str, str] = {}
    names = [""]

    def refuse_entities(*_: object) -> None:
        raise ValueError

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse_entities
    parser.StartElementHandler = lambda _, attributes: names.append(attributes.get("name", names[-1]))
    parser.CharacterDataHandler = lambda text: text.strip() and found.setdefault(names[-1], text)
    try:
        with archive.open("docProps/custom.xml") as part:
            parser.Parse(part.read(2**20), True)
        return Stamp(*(found[_property(field.name)] for field in fields(Stamp)))
    except (KeyError, ValueError, RuntimeError, EOFError, expat.ExpatError, zipfile.BadZipFile, zlib.error):
        return None
