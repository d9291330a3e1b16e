"""OpenDocument spreadsheets, read from their XML: calamine would give error cells as blanks, and no merges."""

import datetime
import zipfile
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from sheettruss.reading.files.grid import UNCALCULATED, Grid, Merge, error_cell, require_within_limits

_TABLE, _OFFICE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("table", "office", "text")
)
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"


def grids(archive: zipfile.ZipFile) -> list[Grid]:
    found: list[Grid] = []
    values: dict[tuple[int, int], object] = {}
    merges: list[Merge] = []
    row = 0
    with archive.open("content.xml") as content:
        for _, element in iterparse(content):
            if element.tag == f"{_TABLE}table-row":
                row += _read_row(element, row, values, merges)
                element.clear()
            elif element.tag == f"{_TABLE}table":
                # A table without a name is the copy that a link to another file keeps.
                if element.find(f"{_TABLE}table-source") is None or "#" not in element.get(f"{_TABLE}name", "#"):
                    found.append(Grid.sparse(element.get(f"{_TABLE}name", ""), values, merges))
                values, merges, row = {}, [], 0
    return found


def _read_row(element: Element, row: int, values: dict[tuple[int, int], object], merges: list[Merge]) -> int:
    """Adds the row's cells and merges, and returns how many rows it stands for."""
    column, height = 0, _count(element, "rows-repeated")
    for cell in element:
        width = _count(cell, "columns-repeated")
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) != "":
            require_within_limits("", height, len(values) + height * width)
            values.update(dict.fromkeys(product(range(row, row + height), range(column, column + width)), value))
            down, across = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if down * across > 1:
                merges.append(Merge(row, column, row + down - 1, column + across - 1))
        column += width
    return height


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _value(cell: Element) -> object:
    kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
    if cell.get(f"{_CALC}value-type") == "error":
        return error_cell("".join(map(_text, paragraphs)))
    if kind in ("float", "percentage", "currency"):
        stored = cell.get(f"{_OFFICE}value")
        return float(stored) if stored else UNCALCULATED
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value") == "true"
    if kind in ("date", "time"):
        return datetime.date.min
    if stored := cell.get(f"{_OFFICE}string-value"):
        return stored
    return UNCALCULATED if cell.get(f"{_TABLE}formula") and not paragraphs else "\n".join(map(_text, paragraphs))


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 100)
    return (element.text or "") + "".join(_text(child) + (child.tail or "") for child in element)
