"""A drawing's layers as the series of a scatter chart (ECMA-376, 21.2.2.167), several times faster than XlsxWriter."""

from html import escape

import numpy as np

from sheettruss.drawing.scene import Lines, Marks
from sheettruss.model.problems import printable
from sheettruss.model.truss import Floats

DATA_SHEET = "Chart data"
_POINT = 12_700  # in the units of a drawing
_NO_MARKER = '<c:marker><c:symbol val="none"/></c:marker>'
_CENTRED = '<c:dLblPos val="ctr"/><c:showVal val="1"/>'


def points_of(layer: Lines | Marks) -> Floats:
    """Lines are one series, with a gap of NaN wherever a segment does not start where the last one ended."""
    if isinstance(layer, Marks):
        return layer.points
    segments = layer.segments
    # LibreOffice drops a line that starts, after a gap, at the same dot of the page.
    jumps = np.append(False, np.abs(segments[1:, 0] - segments[:-1, 1]).max(axis=1) > 3e-4 * np.ptp(segments))
    wanted = np.column_stack([jumps, jumps, np.ones_like(jumps)])
    wanted[0, 1] = True
    points: Floats = np.concatenate([np.full((len(segments), 1, 2), np.nan), segments], axis=1)[wanted]
    return points


def references(points: Floats, first_row: int) -> str:
    """To columns A and B of the data sheet, with a copy of the numbers for viewers that read no cells."""
    drawn, xml = np.flatnonzero(~np.isnan(points[:, 0])), ""
    for tag, column, values in zip(("xVal", "yVal"), "AB", points[drawn].T.tolist(), strict=True):
        cache = "".join(
            [f'<c:pt idx="{i}"><c:v>{v:.7G}</c:v></c:pt>' for i, v in zip(drawn.tolist(), values, strict=True)]
        )
        cells = f"'{DATA_SHEET}'!${column}${first_row}:${column}${first_row + len(points) - 1}"
        xml += (
            f"<c:{tag}><c:numRef><c:f>{cells}</c:f>"
            f'<c:numCache><c:formatCode>General</c:formatCode><c:ptCount val="{len(points)}"/>{cache}</c:numCache>'
            f"</c:numRef></c:{tag}>"
        )
    return xml


def series(index: int, layer: Lines | Marks, data: str) -> str:
    fill = f'<a:solidFill><a:srgbClr val="{layer.colour[1:]}"/></a:solidFill>'
    if isinstance(layer, Lines):
        dash = "dash" if layer.is_dashed else "solid"
        line = f'<a:ln w="{round(layer.width * _POINT)}">{fill}<a:prstDash val="{dash}"/></a:ln>'
        name, marks = layer.legend, _NO_MARKER
    else:
        line, name = "<a:ln><a:noFill/></a:ln>", ""
        dot = (
            f'<c:marker><c:symbol val="circle"/><c:size val="5"/><c:spPr>{fill}<a:ln>{fill}</a:ln></c:spPr></c:marker>'
        )
        marks = dot if layer.shape == "dot" else _NO_MARKER + _labels(layer, fill)
    return (
        f'<c:ser><c:idx val="{index}"/><c:order val="{index}"/><c:tx><c:v>{_text(name) or " "}</c:v></c:tx>'
        f"<c:spPr>{line}</c:spPr>{marks}{data}</c:ser>"
    )


def _labels(layer: Marks, fill: str) -> str:
    labels = "".join(
        f'<c:dLbl><c:idx val="{index}"/><c:layout/><c:tx><c:rich><a:bodyPr/><a:lstStyle/><a:p><a:r>'
        f'<a:rPr lang="en-US" sz="900" baseline="0">{fill}</a:rPr><a:t>{_text(label[:40]) or " "}</a:t>'
        f"</a:r></a:p></c:rich></c:tx>{_CENTRED}</c:dLbl>"
        for index, label in enumerate(layer.labels)
    )
    font = f'<a:p><a:pPr><a:defRPr sz="900" baseline="0">{fill}</a:defRPr></a:pPr><a:endParaRPr lang="en-US"/></a:p>'
    return f"<c:dLbls>{labels}<c:txPr><a:bodyPr/><a:lstStyle/>{font}</c:txPr>{_CENTRED}</c:dLbls>"


def _text(text: str) -> str:
    return escape(printable(text), quote=False)
