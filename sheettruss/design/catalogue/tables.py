"""The tables in `data`, and the section that each row stands for."""

import csv
import math
from functools import cache
from pathlib import Path

from sheettruss.design.catalogue import rolled
from sheettruss.design.catalogue.names import Name, key, parsed
from sheettruss.model.section import Section, Shape

MM, INCH = 1e-3, 0.0254
Row = dict[str, str]
_LETTERS = {
    "european": "ipe hea heb hem ub uc upn upe pfc l",
    "american": "w m s hp c mc wt mt st l ll llllbb llslbb hss pipestd pipexs pipexxs",
}
_FAMILIES: dict[Shape, str] = {
    "I": "IPE, HEA, HEB, HEM, UB, UC, W, M, S, HP",
    "channel": "UPN, UPE, PFC, C, MC",
    "tee": "WT, MT, ST",
    "angle": "EA, UA, L",
    "double angle": "2L",
    "box": "HSS",
    "round tube": "HSS round, Pipe",
}
_SHAPES = {family: shape for shape, families in _FAMILIES.items() for family in families.split(", ")}


@cache
def table(title: str) -> list[tuple[Name, Row]]:
    with (Path(__file__).parent / "data" / f"{title}.csv").open(encoding="utf-8", newline="") as file:
        return [(key(parsed(row["name"])), row) for row in csv.DictReader(file)]


def every_row() -> list[tuple[Name, Row]]:
    return [*table("european"), *table("american"), *table("hollow")]


def tabulated(name: Name) -> Section | None:
    for title, letters in _LETTERS.items():
        if name.letters in letters.split() and (row := _index(title).get(key(name))):
            return _european(row) if title == "european" else _american(row)
    return None


@cache
def _index(title: str) -> dict[Name, Row]:
    return dict(table(title))


def _european(row: Row) -> Section:
    h, b, tw, tf, root, toe = (float(row[column]) * MM for column in ("h", "b", "tw", "tf", "root", "toe"))
    match _SHAPES[row["family"]]:
        case "I":
            return rolled.i_section(row["name"], h, b, tw, tf, root)
        case "channel":
            return rolled.channel(row["name"], h, b, tw, tf, root, toe)
        case _:
            return rolled.angle(row["name"], h, b, tw, root, toe)


def _american(row: Row) -> Section:
    def get(column: str, power: int = 1) -> float:
        return float(row[column] or 0) * INCH**power

    shape, tf = _SHAPES[row["family"]], get("tf")
    offsets = {
        "channel": (get("x") + get("eo"), 0),
        "tee": (0, get("y") - tf / 2),
        "double angle": (0, get("y") - tf / 2),
        "angle": rolled.angle_offsets(get("x"), get("y"), tf, math.atan(get("tan_a", 0))),
    }.get(shape, (0, 0))
    return Section(
        row["name"],
        shape,
        height=get("h"),
        width=get("b"),
        web=get("tw"),
        flange=tf,
        root=tf if shape == "box" else max(get("k") - tf, 0),
        area=get("A", 2),
        inertia_major=get("Ix", 4),
        inertia_minor=get("Iy", 4),
        inertia_least=get("Iz", 4) or min(get("Ix", 4), get("Iy", 4)),
        torsion=get("J", 4),
        warping=get("Cw", 6),
        modulus_major=get("Sx", 3),
        modulus_minor=get("Sy", 3),
        plastic_major=get("Zx", 3),
        plastic_minor=get("Zy", 3),
        offset_major=offsets[0],
        offset_minor=offsets[1],
    )
