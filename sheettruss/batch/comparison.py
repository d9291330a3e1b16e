"""One row for each workbook of a batch, for comparing variants."""

import os
from collections.abc import Sequence
from pathlib import Path
from urllib.parse import quote

import numpy as np

from sheettruss.batch.outcome import Measure, Report
from sheettruss.model.stamp import Stamp
from sheettruss.writing.xlsx.book import (
    BAD,
    DOUBTFUL,
    GOOD,
    HEADER,
    WRAPPED,
    Book,
    Style,
    height_for,
    number_format,
    text_width,
)

_LINK: Style = {"font_color": "#0563C1", "underline": 1}
_COLOURS = {"solved": GOOD, "refused": BAD, "failed": BAD, "Pass": GOOD, "Fail": BAD, "Incomplete": DOUBTFUL}
_WIDEST = 70


def comparison_workbook(reports: Sequence[Report], folder: Path) -> bytes:
    """`folder` is where the workbook will lie: its links are relative, so that the files can move together."""
    book = Book(Stamp("summary"))
    sheet = book.sheet("Summary", landscape=True)
    rows = list(map(_row, reports))
    heights = np.zeros(len(rows))
    for column, heading in enumerate(rows[0]):
        cells = [row[heading] for row in rows]
        width = min(max(text_width(cell) + 5 for cell in [heading, *cells] if isinstance(cell, str)), _WIDEST)
        sheet.set_column(column, column, width)
        book.put(
            sheet,
            0,
            column,
            heading,
            book.format(HEADER | ({"align": "right", "indent": 2} if heading.startswith("Largest") else {})),
        )
        numbers = {
            "num_format": number_format(np.array([c for c in cells if isinstance(c, float)])),
            "valign": "top",
        }
        for row, cell in enumerate(cells):
            style = WRAPPED if isinstance(cell, str) else numbers
            if heading in ("Status", "Verdict"):
                style = style | _COLOURS.get(str(cell), {})
            if heading == "Output" and (output := reports[row].output):
                style = style | _LINK
                sheet.write_url(row + 1, column, _link(output, folder))
            book.put(sheet, row + 1, column, cell, book.format(style))
            heights[row] = max(heights[row], height_for(cell if isinstance(cell, str) else "", width))
    for row, height in enumerate(heights.tolist(), 1):
        sheet.set_row(row, height)
    sheet.freeze_panes(1, 1)
    sheet.autofilter(0, 0, len(rows), len(rows[0]) - 1)
    sheet.repeat_rows(0)
    return book.to_bytes()


def _row(report: Report) -> dict[str, object]:
    def cells(name: str, measure: Measure | None) -> dict[str, object]:
        return {
            f"Largest {name}": measure and measure.value,
            f"{name.capitalize()} unit": measure and measure.unit,
        }

    return {
        "Workbook": str(report.input),
        "Status": report.status,
        "Verdict": report.headline.verdict,
        "Largest utilisation": report.headline.utilisation,
        **cells("displacement", report.headline.displacement),
        **cells("stress", report.headline.stress),
        "First problem": str(report.first_problem or ""),
        "Output": report.output and report.output.name,
    }


def _link(target: Path, folder: Path) -> str:
    try:
        path = os.path.relpath(target, folder)
    except ValueError:  # on another drive
        path = str(target.absolute())
    return "external:" + quote(path, safe="/\\:", errors="replace")
