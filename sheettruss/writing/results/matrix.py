"""The stiffness matrix: on a sheet, as a map of its pattern, or in Matrix Market format."""

from io import BytesIO

import numpy as np
from scipy import sparse

from sheettruss.model.problems import printable
from sheettruss.model.results import Analysis
from sheettruss.model.stamp import MARKER
from sheettruss.model.truss import Truss
from sheettruss.model.units import Kind
from sheettruss.stiffness.joints import dof_labels, own_axes, present_dofs
from sheettruss.writing.xlsx.book import HEADER, LABEL, NAVY, Book, Style, Worksheet, number_format, text_width

LARGEST_IN_FULL = 1000  # degrees of freedom
MAP_SIZE = 50
_SHADES = ("#F1F6FB", "#DCE9F5", "#C0D8EE", "#9DC2E4", "#78AAD8")
_HELD: Style = {"italic": True, "border": 4, "border_color": "#777777"}


def write_matrix(book: Book, analysis: Analysis) -> None:
    K = analysis.response.stiffness
    sheet = book.sheet("Stiffness Matrix", landscape=True, gridlines=K.shape[0] <= LARGEST_IN_FULL)
    if not analysis.truss.members.has_stiffness:
        sheet.set_column(0, 0, 70)
        book.put(sheet, 0, 0, "There is no stiffness matrix, because the members have no E or no A.")
    elif K.shape[0] <= LARGEST_IN_FULL:
        _in_full(book, sheet, analysis)
    else:
        _as_map(book, sheet, K)


def stiffness_heading(truss: Truss, name: str) -> str:
    """With rotations, the entries have several units, all made of these."""
    units = truss.units
    if truss.turns and units.force and units.length:
        return f"{name} [{units.force.symbol}, {units.length.symbol}, rad]"
    return units.held(Kind.FORCE_PER_LENGTH).heading(name)


def _in_full(book: Book, sheet: Worksheet, analysis: Analysis) -> None:
    truss, K = analysis.truss, analysis.response.stiffness.tocoo()
    labels, numbers = dof_labels(truss), number_format(K.data)
    # An inclined roller holds neither global direction.
    held = (own_axes(truss) ** 2 @ truss.supports.held[:, :, None])[:, :, 0] > 1 - 1e-12
    held = held.ravel()[present_dofs(truss)]
    corner = stiffness_heading(truss, "K")
    width = max(map(text_width, [*labels, corner])) + 2
    sheet.set_column(0, 0, width)
    sheet.set_column(1, len(labels), max(width, 11.5))
    book.put(sheet, 0, 0, corner, book.format(LABEL))
    for index, label in enumerate(labels):
        format = book.format(HEADER | {"align": "center"} if held[index] else LABEL)
        book.put(sheet, 0, index + 1, label, format)
        book.put(sheet, index + 1, 0, label, format)

    formats = [
        [book.format({"num_format": numbers, "bg_color": shade} | mark) for mark in ({}, _HELD)] for shade in _SHADES
    ]
    shades = np.digitize(np.abs(K.data) / np.abs(K.data).max(), [0.03, 0.1, 0.3, 0.6])
    marked = held[K.row] | held[K.col]
    for row, column, value, shade, mark in zip(
        *(a.tolist() for a in (K.row, K.col, K.data, shades, marked)), strict=True
    ):
        sheet.write_number(row + 1, column + 1, value, formats[shade][mark])
    sheet.freeze_panes(1, 1)
    sheet.repeat_rows(0)
    sheet.repeat_columns(0)
    sheet.fit_to_pages(-(-len(labels) // 24), 0)
    sheet.set_header("&L&B&A&R&9 Darker is stiffer. Held rows and columns have dark labels and dotted cells.")


def _as_map(book: Book, sheet: Worksheet, K: sparse.csr_array) -> None:
    size, entries = K.shape[0], K.tocoo()
    band = -(-size // MAP_SIZE)
    counts = np.bincount(entries.row // band * MAP_SIZE + entries.col // band, minlength=MAP_SIZE**2)
    sheet.set_portrait()
    sheet.set_column(0, 0, 20)
    sheet.set_column(1, 1, 13)
    sheet.set_column_pixels(2, MAP_SIZE + 1, 12)
    for row, (name, value) in enumerate({"Degrees of freedom": size, "Non-zeros": K.nnz}.items()):
        book.put(sheet, row, 0, name, book.format({"bold": True, "font_color": NAVY}))
        book.put(sheet, row, 1, value, book.format({"num_format": "#,##0"}))
    book.put(sheet, 2, 0, "Too large to list. For the whole matrix, solve with --matrix K.mtx.")
    book.put(
        sheet,
        3,
        0,
        f"In this map each square is {band:,} rows by {band:,} columns; darker holds more non-zeros.",
    )
    shades = np.digitize(counts / counts.max(), [0.0, 0.03, 0.1, 0.3, 0.6], right=True).reshape(MAP_SIZE, -1)
    formats = [book.format({"bg_color": shade}) for shade in ("#F7F7F7", *_SHADES[2:], "#4A82B8", NAVY)]
    for row in range(MAP_SIZE):
        sheet.set_row_pixels(row + 5, 12)
        for column in range(MAP_SIZE):
            if shades[row, column] or row in (0, MAP_SIZE - 1) or column in (0, MAP_SIZE - 1):
                sheet.write_blank(row + 5, column + 2, None, formats[shades[row, column]])


def matrix_market(analysis: Analysis) -> bytes:
    from scipy.io import mmwrite

    truss, output = analysis.truss, BytesIO()
    name = stiffness_heading(truss, "K")
    comment = (
        f" {MARKER}: {name} before any support, in the order of Nodes, with axes {', '.join(truss.axes)} for each."
    )
    if truss.turns:
        comment += printable(f" Rotations follow, where a node has them: {' '.join(dof_labels(truss))}")
    mmwrite(output, analysis.response.stiffness, comment=comment, symmetry="general")
    return output.getvalue()
