"""Telling what a file is from its content, and saying so when it is not a workbook."""

import zipfile
from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import PurePath

from sheettruss.model.problems import NOWHERE, Findings, ModelError, damaged, refusal
from sheettruss.model.stamp import stamp_in
from sheettruss.reading.files import delimited, ods, package, xls, xlsb, xlsx
from sheettruss.reading.files.inputs import CSV_SUFFIXES, Input, not_a_model
from sheettruss.reading.files.worksheet import Worksheet

_SAVE_AS = "Open it in the program that made it, and save it as an Excel workbook (.xlsx)."
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<": "a web page or XML",
}


def worksheets_of(source: Input, findings: Findings) -> list[Worksheet]:
    if isinstance(source.content, dict):
        return delimited.worksheets(source.content, findings)
    suffix = PurePath(source.name).suffix.lower()
    if suffix in CSV_SUFFIXES and source.content and not source.content.startswith((b"PK\x03", _COMPOUND_FILE)):
        return delimited.worksheets({source.name: source.content}, findings)
    try:
        kind, read = _reader(source.content, findings)
        sheets = read()
    except (ModelError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    # The parsers raise all sorts on a broken file, and one written in Rust panics with a BaseException.
    except BaseException as error:
        raise damaged(
            "The file is damaged or incomplete.",
            "If it was being copied, copy it again. Otherwise open it in Excel, let it repair the file, and save it.",
        ) from error
    if suffix.replace(".xlsm", ".xlsx") != kind:
        findings.warn(
            NOWHERE,
            f"The file is wrongly named: it is an {kind} workbook, and was read as one.",
            f"End its name in {kind}.",
        )
    return sheets


def _reader(data: bytes, findings: Findings) -> tuple[str, Callable[[], list[Worksheet]]]:
    if not data:
        raise damaged("The file is empty (0 bytes).", "Save or copy it again.")
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise package.password_protected()
        return ".xls", partial(xls.worksheets, data)
    if not data.startswith(b"PK"):
        raise _not_a_workbook(data)
    archive = zipfile.ZipFile(BytesIO(data))
    package.require_safe(archive)
    if stamp_in(archive):
        raise not_a_model()
    part = package.workbook_part(archive)
    if part.lower().endswith(".bin"):
        return ".xlsb", partial(xlsb.worksheets, data, archive, part)
    if part:
        return ".xlsx", partial(xlsx.worksheets, data, archive, part, findings)
    if "mimetype" in archive.namelist() and b"opendocument.spreadsheet" in archive.read("mimetype"):
        return ".ods", partial(ods.worksheets, archive)
    raise refusal(
        "The file is not a workbook: it is a zip archive or another kind of document, wrongly named.",
        _SAVE_AS,
    )


def _not_a_workbook(data: bytes) -> ModelError:
    head = data[:512].removeprefix(b"\xef\xbb\xbf").lstrip()
    what = next((words for magic, words in _OTHER_FILES.items() if head.startswith(magic)), "")
    if not what and (b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))):
        what = "plain text, such as CSV"
    if what:
        return refusal(f"The file is not a workbook: it is {what}, perhaps wrongly named.", _SAVE_AS)
    return damaged("The file is not a workbook: it is damaged, or wrongly named.", _SAVE_AS)
