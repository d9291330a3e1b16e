"""The rows of tables and the series of charts, formatted in bulk: several times faster than by XlsxWriter.

XlsxWriter writes the workbook with each table's header and first row. The other rows are then put
into the finished file, in the styles of that first row, so nothing here depends on its insides. Likewise
each chart is written with one series, which stands for all.
"""

import re
import zipfile
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from html import escape
from io import BytesIO
from typing import Any

import numpy as np
from numpy.typing import NDArray

LONGEST_TEXT = 32_767
_ROWS_AT_A_TIME = 2_500
_STAND_IN = re.compile(rb"(?s)<c:ser>.*<c:v>series (\d+)</c:v>.*</c:ser>")
_NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


@dataclass(frozen=True, eq=False)
class BulkRows:
    """Rows 3 and on of the sheet with this index. A column is of floats, or of objects that are int or str."""

    sheet_index: int
    columns: Sequence[NDArray[Any]]


def writable(text: str) -> str:
    """As much of `text` as a cell can hold."""
    return text[:LONGEST_TEXT].encode(errors="replace").decode()


def completed(workbook: bytes, tables: Sequence[BulkRows], series: Sequence[str]) -> bytes:
    by_part = {f"xl/worksheets/sheet{table.sheet_index + 1}.xml": table for table in tables}
    output = BytesIO()
    with (
        zipfile.ZipFile(BytesIO(workbook)) as source,
        zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
    ):
        for name in source.namelist():
            xml = source.read(name)
            with target.open(name, "w") as part:
                if name.startswith("xl/charts/") and (match := _STAND_IN.search(xml)):
                    part.write(xml[: match.start()] + series[int(match[1])].encode() + xml[match.end() :])
                elif name not in by_part:
                    part.write(xml)
                else:
                    chunks = _sheet(xml.decode(), by_part[name])
                    for chunk in _ahead(chunks) if len(by_part[name].columns[0]) > _ROWS_AT_A_TIME else chunks:
                        part.write(chunk)
    return output.getvalue()


def _ahead(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Compressing lets go of the interpreter, so the next rows are formatted meanwhile."""
    with ThreadPoolExecutor(1) as formatter:
        ahead = formatter.submit(next, chunks, b"")
        while chunk := ahead.result():
            ahead = formatter.submit(next, chunks, b"")
            yield chunk


def _sheet(xml: str, table: BulkRows) -> Iterator[bytes]:
    count = len(table.columns[0])
    head, end, tail = xml.partition("</sheetData>")
    styles = re.findall(r'<c r="[A-Z]+2" s="(\d+)"', head)
    yield re.sub(r'(<dimension ref="A1:[A-Z]+)2', rf"\g<1>{count + 2}", head).encode()
    for first in range(0, count, _ROWS_AT_A_TIME):
        parts = [
            _cells(column[first : first + _ROWS_AT_A_TIME], style)
            for column, style in zip(table.columns, styles, strict=True)
        ]
        # A cell without an address follows the one before it.
        row = f'<row r="%d">{"".join(pattern for pattern, _ in parts)}</row>'
        numbers = range(first + 3, first + 3 + len(parts[0][1]))
        yield "".join([row % cells for cells in zip(numbers, *(values for _, values in parts), strict=True)]).encode()
    yield (end + tail).encode()


def _cells(values: NDArray[Any], style: str) -> tuple[str, list[Any]]:
    """A %-pattern for one column's cells, and what to fill it with."""
    number, blank, items = f'<c s="{style}"><v>%.16G</v></c>', f'<c s="{style}"/>', values.tolist()
    if values.dtype != object:
        if (finite := np.isfinite(values)).all():
            return number, items
        return "%s", [
            number % item if is_finite else blank for item, is_finite in zip(items, finite.tolist(), strict=True)
        ]
    if set(map(type, items)) == {int}:
        return f'<c s="{style}"><v>%d</v></c>', items
    cells = {
        item: number % item if isinstance(item, int) else _text(item, style) if item else blank for item in set(items)
    }
    return "%s", list(map(cells.__getitem__, items))


def _text(text: str, style: str) -> str:
    coded = _NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", escape(writable(text), quote=False))
    space = ' xml:space="preserve"' if text != text.strip() else ""
    return f'<c s="{style}" t="inlineStr"><is><t{space}>{coded}</t></is></c>'
