"""The properties by which an output says that we wrote it, and from what."""

import zipfile
import zlib
from dataclasses import dataclass, field, fields, replace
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
    input_path: str = field(default="", compare=False)  # from the folder of the output

    def properties(self) -> dict[str, str]:
        named = {_property(own.name): getattr(self, own.name) or "none" for own in fields(self)[:-1]}
        return named | ({_property("input_path"): self.input_path} if self.input_path else {})


def _property(name: str) -> str:
    return f"sheettruss {name.replace('_', ' ')}"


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
        required = (found[_property(own.name)] for own in fields(Stamp)[:-1])
        return replace(Stamp(*required), input_path=found.get(_property("input_path"), ""))
    except (KeyError, ValueError, RuntimeError, EOFError, expat.ExpatError, zipfile.BadZipFile, zlib.error):
        return None
