"""The properties by which an output says that we wrote it, and from what."""

import os
import re
import zipfile
import zlib
from dataclasses import dataclass, field, fields
from html import escape
from pathlib import Path
from xml.parsers import expat

from sheettruss.version import FORMAT_VERSION, __version__

# In outputs that are not workbooks, and so have no properties.
MARKER = "Written by sheettruss"


@dataclass(frozen=True)
class Stamp:
    kind: str  # "results", "errors", "summary" or "view"
    input_sha256: str = ""  # empty in errors that are not the input's fault, so that they never pass for current
    version: str = __version__
    format_version: str = str(FORMAT_VERSION)
    input_path: str = field(default="", compare=False)  # from the folder of the output
    has_view: bool = field(default=False, compare=False)  # results that a page belongs beside

    def properties(self) -> dict[str, str]:
        named = {_property(own.name): getattr(self, own.name) or "none" for own in fields(self) if own.compare}
        optional = {"input_path": self.input_path, "has_view": "yes" * self.has_view}
        return named | {_property(name): value for name, value in optional.items() if value}

    def tags(self) -> str:
        """For the head of a page."""
        return "\n".join(f'<meta name="{name}" content="{escape(text)}">' for name, text in self.properties().items())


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
    except (KeyError, ValueError, RuntimeError, EOFError, expat.ExpatError, zipfile.BadZipFile, zlib.error):
        return None
    return _from_properties(found)


def stamp_of_page(path: Path) -> Stamp | None:
    """None if there is no page of ours. Raises OSError for one that cannot be read."""
    if not os.path.isfile(path):  # noqa: PTH113 - never raises, even for a name that is too long
        return None
    with path.open(encoding="utf-8", errors="replace") as file:
        return _from_properties(dict(re.findall('<meta name="(.*?)" content="(.*?)">', file.read(2000))))


def _from_properties(found: dict[str, str]) -> Stamp | None:
    try:
        kind, sha256, version, format_version = (found[_property(own.name)] for own in fields(Stamp) if own.compare)
    except KeyError:
        return None
    input_path = found.get(_property("input_path"), "")
    return Stamp(kind, sha256, version, format_version, input_path, _property("has_view") in found)
