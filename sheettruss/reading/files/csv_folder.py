"""A folder of CSV files, one for each sheet, in any usual encoding and with any usual separator."""

import codecs
import csv
import re
from dataclasses import replace
from io import StringIO
from itertools import islice
from pathlib import PurePath

from sheettruss.model.problems import Findings, Place, refusal
from sheettruss.reading.files.grid import Grid, require_within_limits
from sheettruss.reading.tables.headings import is_heading

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


def grids(files: dict[str, bytes], findings: Findings) -> list[Grid]:
    if not files:
        raise refusal(
            "The folder holds no CSV files.", "Give a workbook, or a folder with one CSV file for each sheet."
        )
    stems = [PurePath(name).stem for name in files]
    # Exports name their files after the workbook: "roof-Nodes", "roof-Members".
    cuts = [cut.end() for cut in re.finditer("[-_. ]", stems[0]) if len(stems) > 1]
    start = max((cut for cut in cuts if all(stem.startswith(stems[0][:cut]) for stem in stems)), default=0)
    return [_grid(stem[start:], data, findings) for stem, data in zip(stems, files.values(), strict=True)]


def _grid(name: str, data: bytes, findings: Findings) -> Grid:
    require_within_limits(name, max(data.count(b"\n"), data.count(b"\r")), 0)
    try:
        text = _decoded(name, data, findings).lstrip("\ufeff").rstrip("\x1a\0")
        separator = max(";\t,| ", key=lambda candidate: _headings_found(text, candidate))
        require_within_limits(name, 0, text.count(separator))
        rows = list(csv.reader(StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=False))
    except (UnicodeError, csv.Error) as error:
        raise refusal(f"The CSV file is damaged: {error}.", "Save it again as CSV UTF-8.", Place(name)) from None
    if swallowing := _unclosed_quote(rows, separator) if '"' in text else 0:
        raise refusal(
            f"A quotation mark in row {swallowing} is not closed, so the rows after it run together.",
            "Remove the quotation mark.",
            Place(name),
        )
    width = max(map(len, rows), default=0)
    require_within_limits(name, len(rows), len(rows) * width)
    return replace(Grid.dense(name, [row + [""] * (width - len(row)) for row in rows]), separator=separator)


def _decoded(name: str, data: bytes, findings: Findings) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding)
    if data[:200].count(0) > len(data[:200]) // 4:
        return data.decode("utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        findings.note(Place(name), "The file is not UTF-8, and was read as Windows-1252.")
        return "".join(_WINDOWS[byte] for byte in data)


# With the five bytes that the code page leaves undefined kept apart, so that no two ids become one.
_WINDOWS = [bytes([byte]).decode("cp1252", "ignore") or chr(byte) for byte in range(256)]


def _headings_found(text: str, separator: str) -> int:
    rows = csv.reader(text[:20_000].splitlines(), delimiter=separator, skipinitialspace=True)
    counts = [sum(map(is_heading, row)) for row in islice(rows, 60) if len(row) > 1]
    # Spaces part the words of a heading too, so they are the separator only where nothing else is.
    return min(max(counts, default=0), 1) if separator == " " else 2 * max(counts, default=0) + bool(counts)


def _unclosed_quote(rows: list[list[str]], separator: str) -> int:
    for number, row in enumerate(rows, 1):
        for cell in row:
            if any(
                line.count(separator) >= max(len(row) - 1, 1) and re.search(r"\d", line)
                for line in cell.splitlines()[1:]
            ):
                return number
    return 0
