"""What the zipped formats share: the checks made before anything is unpacked, and finding a sheet's part."""

import posixpath
import re
import zipfile
from html import escape
from io import BytesIO
from xml.etree import ElementTree
from xml.parsers import expat

import pandas as pd

from sheettruss.model.limits import MOST_BYTES, too_large
from sheettruss.model.problems import ModelError, refusal

# By their code in the binary formats.
ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
DATE_FORMATS = (*range(14, 23), 45, 46, 47)
_DOCUMENT, _WORKSHEET = (
    f"http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}"
    for kind in ("officeDocument", "worksheet")
)
_STRICT = {
    b"http://purl.oclc.org/ooxml/spreadsheetml/main": b"http://schemas.openxmlformats.org/spreadsheetml/2006/main",
    b"http://purl.oclc.org/ooxml/officeDocument/": b"http://schemas.openxmlformats.org/officeDocument/2006/",
}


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


def related_parts(archive: zipfile.ZipFile, part: str) -> dict[str, str]:
    """The name of each part that `part` refers to, by the id of the reference. "" is the package itself."""
    names = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    links = names.get(_links_of(part).lower())
    targets = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/", posixpath.dirname(part), link.attrib["Target"]))
        for link in (ElementTree.fromstring(archive.read(links)) if links else ())
    }
    return {reference: names[t[1:].lower()] for reference, t in targets.items() if t[1:].lower() in names}


def _links_of(part: str) -> str:
    folder, name = posixpath.split(part.replace("\\", "/"))
    return posixpath.join(folder, "_rels", f"{name}.rels")


def workbook_part(archive: zipfile.ZipFile) -> str:
    """The name of the main part of an Excel workbook, which may be any; "" in another kind of archive."""
    for name in [
        *related_parts(archive, "").values(),
        *{"xl/workbook.xml", "xl/workbook.bin"} & set(archive.namelist()),
    ]:
        with archive.open(name) as part:
            if name.lower().endswith("workbook.bin") or re.search(rb"<(\w+:)?workbook\b", part.read(2000)):
                return name
    return ""


def in_usual_form(data: bytes, archive: zipfile.ZipFile, part: str) -> bytes:
    """The package as the libraries know it: not Strict, and with the names that Excel gives its parts."""
    if part == "xl/workbook.xml" and b"purl.oclc.org" not in archive.read(part):
        return data
    related = related_parts(archive, part)
    usual = {reference: f"worksheets/{index}.xml" for index, reference in enumerate(related)}
    for name in ("styles", "sharedStrings"):
        usual |= {reference: f"{name}.xml" for reference, own in related.items() if name.lower() in own.lower()}
    links = "".join(f'<Relationship Id="{escape(r)}" Type="{_WORKSHEET}" Target="{n}"/>' for r, n in usual.items())
    with zipfile.ZipFile(copy := BytesIO(), "w") as target:
        target.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        target.writestr(
            "_rels/.rels",
            f'<Relationships><Relationship Id="a" Type="{_DOCUMENT}" Target="xl/workbook.xml"/></Relationships>',
        )
        for name, own in {"workbook.xml": part, **{usual[r]: own for r, own in related.items()}}.items():
            target.writestr(f"xl/{name}", _transitional(archive.read(own)))
    return copy.getvalue()


def _transitional(xml: bytes) -> bytes:
    for strict, usual in _STRICT.items():
        xml = xml.replace(strict, usual)
    return xml


def read_values(excel: pd.ExcelFile, sheet: str) -> pd.DataFrame:
    """As they were typed: `NA` and `1.10` stay themselves. Errors and uncalculated formulas come back blank."""
    return pd.read_excel(excel, sheet, header=None, dtype=object, na_filter=False)
