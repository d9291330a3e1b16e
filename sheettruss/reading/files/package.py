"""What the zipped formats share: the checks made before anything is unpacked, and finding a sheet's part."""

import posixpath
import zipfile
from xml.etree import ElementTree
from xml.parsers import expat

from sheettruss.model.limits import MOST_BYTES
from sheettruss.model.problems import ModelError, refusal
from sheettruss.reading.files.grid import too_large

# By their code in the binary formats.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}


def password_protected() -> ModelError:
    return refusal("The file is password-protected.", "Save a copy without the password.")


def require_safe(archive: zipfile.ZipFile) -> None:
    parts = archive.infolist()
    if (size := sum(part.file_size for part in parts)) > MOST_BYTES:
        raise too_large(f"The file unpacks to {size / 2**30:.1f} GiB; the limit is {MOST_BYTES / 2**30:g} GiB.")
    manifest = "META-INF/manifest.xml"
    if any(part.flag_bits & 1 for part in parts) or (
        manifest in archive.namelist() and b"encryption-data" in archive.read(manifest)
    ):
        raise password_protected()
    for part in parts:
        _check_part(archive, part)


def _check_part(archive: zipfile.ZipFile, part: zipfile.ZipInfo) -> None:
    """Reading to the end proves the checksum, and so the declared size. Entities can only come before the root."""
    in_prolog = True

    def root_found(*_: object) -> None:
        nonlocal in_prolog
        in_prolog = False

    def refuse_entity(*_: object) -> None:
        raise refusal(
            f"The file declares XML entities (in {part.filename}), which no spreadsheet program does.",
            "Open it in Excel and save it again.",
        )

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = root_found, refuse_entity
    with archive.open(part) as stream:
        while chunk := stream.read(2**10 if in_prolog else 2**22):
            try:
                if in_prolog:
                    parser.Parse(chunk)
            except expat.ExpatError:
                in_prolog = False


def related_parts(archive: zipfile.ZipFile, workbook: str) -> dict[str, str]:
    """The name of each part that the workbook refers to, by the id of the reference."""
    names = {name.lower(): name for name in archive.namelist()}
    targets = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:].lower()
        for link in ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels"))
    }
    return {reference: names[target] for reference, target in targets.items() if target in names}
