"""The Input sheet: the model as it was understood, each row with its cell, and then all that was not used."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from sheettruss.analysis.extremes import combination_in_words
from sheettruss.analysis.tables import Column, words
from sheettruss.model.problems import Place, counted, listed, place_of
from sheettruss.model.provenance import Origin
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Floats, Truss
from sheettruss.model.units import STANDARD_GRAVITY, Display, Kind, Units
from sheettruss.schema import ENDS, LOAD_AXES
from sheettruss.writing.xlsx.book import MUTED, Book, text_width
from sheettruss.writing.xlsx.page import Page

MOST_MEMBERS = 2000
MOST_ROWS = 20_000  # of one table
_LOADS = {
    "Loads on nodes": {"forces": ("F", Kind.FORCE)},
    "Prescribed displacements": {"settlements": ("D", Kind.LENGTH)},
    "Loads on members": {
        "temperature": ("Temperature", Kind.TEMPERATURE),
        "misfit": ("Misfit", Kind.LENGTH),
        "traction": ("Axial", Kind.FORCE_PER_LENGTH),
        "line_loads": ("W", Kind.FORCE_PER_LENGTH),
    },
}


def write_input(book: Book, analysis: Analysis) -> None:
    truss = analysis.truss
    tables = {
        "Nodes": _nodes(truss),
        "Members": _members(analysis),
        "Supports": _supports(truss),
        **dict(_loads(truss)),
        **(
            {"Point, partial and other loads on members": _span_loads(analysis)}
            if len(truss.span_loads.members)
            else {}
        ),
    }
    groups = [
        (
            own.place,
            f"{own.name}: {counted(len(own.members), 'member')}, to take one of {len(own.choices)} from {own.offer}",
        )
        for own in truss.groups
    ]
    sentences = {
        "Combinations": list(_combinations(truss)),
        "Groups": groups,
        "Moving loads": list(_moving_loads(truss)),
        "Settings": list(_settings(truss)),
    }
    page = Page(book, "Input", _widths(list(tables.values())), is_listing=True)
    page.title("The input, as it was understood")
    page.paragraph(
        "Check this against what you meant. Each row starts with the cell that it came from. "
        + ("" if truss.units.force else "No units were given, so the numbers are as they were typed."),
        {"font_color": MUTED},
    )
    for heading, columns in tables.items():
        page.heading(heading)
        page.table([replace(column, values=column.values[:MOST_ROWS]) for column in columns])
        if (more := len(columns[0].values) - MOST_ROWS) > 0:
            page.paragraph(f"{more:,} more rows were read, and are not listed.")
    sentences["Not used"] = [
        (part.place, f"{part.reason[0].upper()}{part.reason[1:]}: {part.start}") for part in truss.provenance.unused
    ]
    for heading, rows in sentences.items():
        if rows or heading == "Not used":
            page.heading(heading)
            page.facts([(str(place), text) for place, text in rows[:MOST_ROWS]], is_bold=False)
    if not truss.provenance.unused:
        page.paragraph("Nothing: every value of the input is part of the model.")


def _widths(tables: list[list[Column]]) -> list[float]:
    widths = [22.0, *[11.0] * max(7, *(len(columns) - 1 for columns in tables))]
    for index, column in (pair for columns in tables for pair in enumerate(columns)):
        texts = [] if column.is_numeric else map(str, set(column.values.tolist()))
        longest = max([*column.heading.split(" ["), *texts], key=len)
        widths[index] = max(widths[index], 14 * column.is_numeric, min(text_width(longest[:60]) + 3, 36))
    return widths


def _cells(origin: Origin) -> Column:
    return words("From", [str(origin.place(index)) for index in range(len(origin.rows))])


def _given(columns: Mapping[str, tuple[Floats, Display]], figures: int = 7) -> list[Column]:
    """Those that hold anything."""
    return [
        Column(name, np.array([float(f"{v:.{figures}g}") for v in values * shown.factor]), shown.symbol, "As given")
        for name, (values, shown) in columns.items()
        if not np.isnan(values).all()
    ]


def _small(units: Units, kind: Kind) -> Display:
    """Sections, settlements and misfits, in the unit of the displacements."""
    small = replace(units, length=units.displacement)
    return Display(small.symbol(kind), units.size(kind) / small.size(kind))


def _nodes(truss: Truss) -> list[Column]:
    length = truss.units.held(Kind.LENGTH)
    points = {axis.upper(): (truss.nodes.points[:, index], length) for index, axis in enumerate(truss.axes)}
    kilograms = Display("kg", truss.units.size(Kind.FORCE) / STANDARD_GRAVITY)
    points["Mass"] = (np.where(truss.nodes.weights > 0, truss.nodes.weights, np.nan), kilograms)
    return [_cells(truss.nodes.origin), words("Node", truss.nodes.ids), *_given(points, figures=11)]


def _members(analysis: Analysis) -> list[Column]:
    truss = analysis.truss
    members, units, stress = truss.members, truss.units, truss.units.shown_in(truss.units.stress)
    starts, ends = np.array(truss.nodes.ids, dtype=object)[members.ends.T]
    inertias = {"I": members.inertia}
    if analysis.along.stations:
        inertias = {"I major": members.inertia_major, "I minor": members.inertia_minor}
        inertias |= {"J": members.torsion} if len(truss.turns) == 3 else {}
    properties = {
        "Length": (analysis.response.lengths, units.held(Kind.LENGTH)),
        "E": (members.modulus, stress),
        "A": (members.area, _small(units, Kind.AREA)),
        "k": (members.spring, units.held(Kind.FORCE_PER_LENGTH)),
        **{name: (values, _small(units, Kind.SECOND_MOMENT)) for name, values in inertias.items()},
        "G": (members.shear_modulus * (1 if len(truss.turns) == 3 or truss.settings.code else np.nan), stress),
        "Roll": (np.where(members.roll == 0, np.nan, members.roll), Display("°")),
        "Yield": (members.strength, stress),
        "Ultimate": (members.ultimate if truss.settings.code else np.nan * members.ultimate, stress),
        "Net area": (members.net_area, _small(units, Kind.AREA)),
        "Alpha": (members.expansion, units.held(Kind.EXPANSION)),
        "Unit weight": (members.unit_weight, units.held(Kind.WEIGHT_PER_VOLUME)),
        "Length factor": (np.where(members.length_factor == 1, np.nan, members.length_factor), Display()),
        "Buckling length major": (members.buckling_lengths[:, 0], units.held(Kind.LENGTH)),
        "Buckling length minor": (members.buckling_lengths[:, 1], units.held(Kind.LENGTH)),
        "Unbraced length": (members.unbraced, units.held(Kind.LENGTH)),
    }
    texts: dict[str, Sequence[object]] = {
        "Ends": [ENDS[code] for code in members.is_rigid @ [1, 2]] if truss.turns else [],
        "Behaviour": [{1: "Tension only", -1: "Compression only"}.get(sense) for sense in members.sense.tolist()],
        "Section": members.sections,
        "Finish": [{0: "Cold", 1: "Hot"}.get(finish) for finish in members.finish.tolist()],
        "Group": members.groups,
        "Properties from": [
            ", ".join(str(origin.place(member)) for origin in truss.provenance.properties if origin.rows[member] >= 0)
            for member in range(len(members.ids))
        ],
    }
    return [
        _cells(members.origin),
        words("Member", members.ids),
        words("Start", starts),
        words("End", ends),
        *_given(properties),
        *(words(name, np.array(cells, dtype=object)) for name, cells in texts.items() if any(cells)),
    ]


def _supports(truss: Truss) -> list[Column]:
    supports, places = truss.supports, truss.provenance.supports
    nodes = np.flatnonzero(supports.restrained.any(axis=1))
    states = np.select([supports.held[nodes], supports.springs[nodes] > 0], ["Fixed", "Spring"], "Free")
    springs = np.where(supports.springs > 0, supports.springs, np.nan)[nodes]
    amounts = {
        f"K{axis}": (springs[:, i], truss.units.held(Kind.FORCE_PER_LENGTH)) for i, axis in enumerate(truss.axes)
    }
    for index, axis in enumerate(truss.turns, len(truss.axes)):
        amounts[f"Kr{axis}"] = (springs[:, index], truss.units.held(Kind.MOMENT))
    ways = [f"Along {axis.upper()}" for axis in truss.axes] + [f"About {axis.upper()}" for axis in truss.turns]
    amounts["Turned by"] = (np.where(supports.angle != 0, supports.angle, np.nan)[nodes], Display("°"))
    return [
        words("From", [listed(places[node], 4) for node in nodes.tolist()]),
        words("Node", [truss.nodes.ids[node] for node in nodes]),
        *(words(way, states[:, index]) for index, way in enumerate(ways)),
        *_given(amounts),
    ]


def _loads(truss: Truss) -> Iterator[tuple[str, list[Column]]]:
    """A row for each row of the input and each node or member that it names."""
    for heading, arrays in _LOADS.items():
        rows: dict[tuple[str, int, int, int, int], dict[str, float]] = {}
        shown: dict[str, Display] = {}
        for array, (stem, own_kind) in arrays.items():
            for entries in sorted(
                (e for e in truss.provenance.entries if e.array == array), key=lambda e: e.axis.rjust(2)
            ):
                name, origin = stem + entries.axis, entries.origin
                name, kind = (f"M{entries.axis[1]}", Kind.MOMENT) if len(entries.axis) == 2 else (name, own_kind)
                shown[name] = _small(truss.units, kind) if kind is Kind.LENGTH else truss.units.held(kind)
                for *key, amount in zip(
                    *(a.tolist() for a in (origin.rows, entries.targets, entries.cases, entries.amounts)), strict=True
                ):
                    row = rows.setdefault((origin.sheet, origin.column, *key), {})  # type: ignore[arg-type]
                    row[name] = row.get(name, 0.0) + amount
        if keys := sorted(rows):
            noun, ids = ("Member", truss.members.ids) if "misfit" in arrays else ("Node", truss.nodes.ids)
            yield (
                heading,
                [
                    words("From", [str(place_of(sheet, row, column)) for sheet, column, row, _, _ in keys]),
                    words(noun, [ids[key[3]] for key in keys]),
                    words("Case", [truss.loading.names[key[4]] for key in keys]),
                    *_given(
                        {name: (np.array([rows[key].get(name, np.nan) for key in keys]), shown[name]) for name in shown}
                    ),
                ],
            )


def _span_loads(analysis: Analysis) -> list[Column]:
    truss, loads = analysis.truss, analysis.truss.span_loads
    length, per_length = truss.units.held(Kind.LENGTH), truss.units.held(Kind.FORCE_PER_LENGTH)
    places = loads.places * analysis.response.lengths[loads.members, None]
    point, spread = np.where(loads.is_point, 1, np.nan), np.where(loads.is_point, np.nan, 1)
    ways = [f"{LOAD_AXES[frame]} {'xyz'[axis]}" for frame, axis in zip(loads.frame, loads.axis, strict=True)]
    return [
        words("From", list(map(str, truss.provenance.span_loads))),
        words("Member", [truss.members.ids[member] for member in loads.members]),
        words("Case", [truss.loading.names[case] for case in truss.loading.span_factors.argmax(axis=1)]),
        words("Along", ways),
        *_given(
            {
                "P": (point * loads.sizes[:, 0], truss.units.held(Kind.FORCE)),
                "At": (point * places[:, 0], length),
                "W": (spread * loads.sizes[:, 0], per_length),
                "Starts at": (spread * places[:, 0], length),
                "W end": (spread * loads.sizes[:, 1], per_length),
                "Stops at": (spread * places[:, 1], length),
            }
        ),
    ]


def _combinations(truss: Truss) -> Iterator[tuple[Place, str]]:
    origin = truss.provenance.combinations
    for index in range(len(truss.combinations.names)) if origin else ():
        yield origin.place(index), combination_in_words(truss, index)  # type: ignore[union-attr]


def _moving_loads(truss: Truss) -> Iterator[tuple[Place, str]]:
    force, length, lane = (truss.units.held(kind) for kind in (Kind.FORCE, Kind.LENGTH, Kind.FORCE_PER_LENGTH))
    for load in truss.moving_loads:
        path = listed([truss.nodes.ids[node] for node in load.path], 60)
        trains = [
            listed([f"{force.text(p)} at {length.text(x)}" for p, x in zip(own.loads, own.positions, strict=True)], 40)
            for own in load.vehicle.trains
        ]
        yield (
            load.place,
            f"{load.case}: {load.vehicle.name} along {path}, times {load.factor:g}. Axles, times {load.axle_factor:g}: "
            f"{'; or '.join(trains) or 'none'}. Lane load: {lane.text(load.vehicle.lane_load)}.",
        )


def _settings(truss: Truss) -> Iterator[tuple[Place, str]]:
    settings, units = truss.settings, truss.units
    weighed = [
        name for name, gravity in zip(truss.loading.names, truss.loading.gravity.T, strict=True) if gravity.any()
    ]
    values = {
        "Title": settings.title,
        "Length unit": units.length and units.length.symbol,
        "Force unit": units.force and units.force.symbol,
        "Displacement unit": units.displacement and units.displacement.symbol,
        "Stress unit": units.stress and units.stress.symbol,
        "Vertical axis": settings.vertical.upper(),
        "Analysis": settings.analysis,
        "Buckling": settings.buckling,
        "Modes": settings.modes,
        "Mass case": settings.mass_case,
        "Joints": settings.joints,
        "Self-weight case": listed(weighed) or "none",
        "Safety factor": f"{settings.safety_factor:g}",
        **{
            own.name: f"L/{own.size:g}" if own.is_ratio else units.shown_in(units.displacement).text(own.size)
            for own in settings.limits
        },
        "Design code": settings.code or "none",
        **{f"Gamma M{index}": f"{gamma:g}" for index, gamma in enumerate(settings.gammas)},
        "Steps": {True: "Yes", False: "No", None: "for small models"}[settings.steps],
        "View": "Yes" if settings.view else "No",
    }
    for name, place in truss.provenance.settings.items():
        yield place, f"{name}: {values[name]}"
