"""Telling what a file is from its content, and saying so when it is not a workbook."""

import zipfile
from collections.abc import Callable
from functools import partial
from io import BytesIO
from pathlib import PurePath

from sheettruss.model.problems import NOWHERE, Findings, ModelError, damaged, refusal
from sheettruss.model.stamp import stamp_in
from sheettruss.reading.files import csv_folder, ods, package, xls, xlsb, xlsx
from sheettruss.reading.files.grid import Grid
from sheettruss.reading.files.inputs import CSV_SUFFIXES, Input, not_a_model

_SAVE_AS = "Open it in the program that made it, and save it as an Excel workbook (.xlsx)."
_OTHER_FILES = {
    b"%PDF": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"<": "a web page or XML",
}


def grids_of(source: Input, findings: Findings) -> list[Grid]:
    if isinstance(source.content, dict):
        return csv_folder.grids(source.content, findings)
    suffix = PurePath(source.name).suffix.lower()
    try:
        kind, read = _reader(source.content, suffix, findings)
        grids = read()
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
    return grids


def _reader(data: bytes, suffix: str, findings: Findings) -> tuple[str, Callable[[], list[Grid]]]:
    if not data:
        raise damaged("The file is empty (0 bytes).", "Save or copy it again.")
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in data:
            raise package.password_protected()
        return ".xls", partial(xls.grids, data)
    if not data.startswith(b"PK"):
        raise _not_a_workbook(data, suffix)
    archive = zipfile.ZipFile(BytesIO(data))
    package.require_safe(archive)
    names = set(archive.namelist())
    if stamp_in(archive):
        raise not_a_model()
    if "xl/workbook.xml" in names:
        return ".xlsx", partial(xlsx.grids, data, archive, findings)
    if "xl/workbook.bin" in names:
        return ".xlsb", partial(xlsb.grids, data, archive)
    if "mimetype" in names and b"opendocument.spreadsheet" in archive.read("mimetype"):
        return ".ods", partial(ods.grids, archive)
    raise refusal(
        "The file is not a workbook: it is a zip archive or another kind of document, wrongly named.",
        _SAVE_AS,
    )


def _not_a_workbook(data: bytes, suffix: str) -> ModelError:
    if suffix in CSV_SUFFIXES:
        return refusal(
            "One CSV file holds only one table, so it is not a model.",
            "Put nodes.csv, members.csv, supports.csv and loads.csv in a folder, and give the folder.",
        )
    head = data[:512].removeprefix(b"\xef\xbb\xbf").lstrip()
    what = next((words for magic, words in _OTHER_FILES.items() if head.startswith(magic)), "")
    if not what and (b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))):
        what = "plain text, such as CSV"
    if what:
        return refusal(f"The file is not a workbook: it is {what}, perhaps wrongly named.", _SAVE_AS)
    return damaged("The file is not a workbook: it is damaged, or wrongly named.", _SAVE_AS)
