"""Tables with a row for each direction become tables with a column for each. "v" is whichever axis is vertical."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from sheettruss import schema
from sheettruss.model.problems import Findings, quoted
from sheettruss.model.truss import Flags
from sheettruss.reading.table import Table
from sheettruss.reading.tables.numbers import text_of
from sheettruss.reading.tables.words import FIXED, FREE, UNSAID, flag_in
from sheettruss.schema import spellings
from sheettruss.schema.spellings import simplified


def by_axis(table: Table, findings: Findings) -> Table:
    if table.kind is schema.LOADS and "Direction" in table:
        return _loads(table, findings)
    if table.kind is schema.SUPPORTS and any(name in table for name in ("Direction", "Value", "Fix")):
        return _supports(table, findings)
    return table


def _directions(table: Table) -> tuple[NDArray[np.str_], NDArray[np.float64]]:
    directions = table.get("Direction", "").astype("U4")
    return np.strings.lstrip(directions, "-"), np.where(np.strings.startswith(directions, "-"), -1.0, 1.0)


def _moved(table: Table, rows: Flags, source: str, name: str, values: NDArray[Any], blank: object) -> Table:
    """With `values` in those rows of the column `name`, at the address that they have under `source`."""
    if not rows.any() or source not in table:
        return table
    heading = table.headings.get(name, table.headings[source])
    return replace(
        table.with_columns({name: (heading, np.where(rows, table.typed(source), table.typed(name)))}),
        values={**table.values, name: np.where(rows, values, table.values.get(name, blank))},  # type: ignore[call-overload]
        moved={**table.moved, name: np.where(rows, table.headings[source].position, heading.position)},
    )


def _loads(table: Table, findings: Findings) -> Table:
    (axes, signs), magnitude = _directions(table), table.amounts("Magnitude")
    directed, sized = table.filled("Direction"), magnitude != 0
    has_components = np.any([table.amounts(f"F{axis}") for axis in "xyz"], axis=0)
    refuse = partial(table.report, findings)
    refuse(
        sized & directed & table.filled("Angle"),
        "Angle",
        "This force has both an Angle and a Direction.",
        "Clear one of them.",
    )
    refuse(
        has_components & directed,
        "Direction",
        "Direction belongs to Magnitude; it does not turn or reverse Fx and Fy.",
        "Give the force its sign, and clear Direction. For two forces, use two rows.",
    )
    refuse(
        sized & (np.strings.str_len(axes) > 1), "Direction", "A force has one direction.", "Use one row for each axis."
    )
    refuse(
        sized & np.strings.isupper(axes),
        "Direction",
        "This is a moment, and it stands in a column of forces.",
        "Give it under a heading such as Mz [kN·m]. The pins of a truss carry none.",
    )
    problem = "This force is negative, so it acts against its Direction."
    refuse((magnitude < 0) & (signs < 0), "Magnitude", problem, "If it acts along it, drop the minus.", "Warning")
    for axis, name in {"x": "Fx", "y": "Fy", "z": "Fz", "v": "Fv"}.items():
        table = _moved(table, (axes == axis) & sized & ~has_components, "Magnitude", name, signs * magnitude, np.nan)
    return replace(table, values={**table.values, "Magnitude": np.where(directed, np.nan, table.get("Magnitude"))})


def _supports(table: Table, findings: Findings) -> Table:
    (axes, signs), flags, types = _directions(table), table.get("Fix", UNSAID).copy(), table.get("Type", "").copy()
    is_blank = table.filled("Value", "Fix") & ~table.filled("Direction")
    table.report(findings, is_blank, "Direction", "Direction is blank.", "Fill in Direction, or clear the row.")
    for row in np.flatnonzero(table.filled("Type") & (axes != "")).tolist():
        word = table.typed("Type")[row]
        if simplified(text_of(word)) in (spellings.FIXED | spellings.FREE) - {"pin", "pinned"}:
            types[row], flags[row] = "", flag_in(word)
        elif types[row] == "v" and axes[row] in ("y", "z"):
            types[row] = ""
        elif axes[row] not in types[row]:
            findings.error(
                table.place("Type", row),
                f"It is not clear what {quoted(word)} means along this Direction.",
                "Write Fixed or Free. For a spring, use Kx, Ky or Kz.",
            )
    table = replace(table, values={**table.values, "Type": types})
    flags, moves = np.where(flags == FREE, FREE, FIXED), signs * table.get("Value")
    for axis in "xyzvXYZ":
        named, name = (
            np.strings.find(axes, axis) >= 0,
            f"Fix R{axis.lower()}" if axis.isupper() else f"Fix {axis.upper()}",
        )
        table.report(
            findings,
            named & (table.get(name, UNSAID) == -flags),
            "Direction",
            f"This contradicts {name} on its row.",
            "Say it once.",
        )
        table = _moved(table, named, "Direction", name, flags, UNSAID)
        if axis.islower():
            table = _moved(table, named & ~np.isnan(moves), "Value", f"D{axis}", moves, np.nan)
    reason, fix = "a rotation can be held, but not prescribed", "Turn the joint by a moment on a stiff spring, Krz."
    table.set_aside(np.strings.isupper(axes) & (np.abs(moves) > 0), ["Value"], reason, "Warning", fix)
    return table
