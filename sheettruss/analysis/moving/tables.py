"""The result tables of the moving loads."""

from collections.abc import Iterator, Sequence

import numpy as np

from sheettruss.analysis.tables import Column, numbers, words
from sheettruss.model.problems import Place
from sheettruss.model.results import Analysis, Crossing, Stood
from sheettruss.model.truss import Label, Truss
from sheettruss.model.units import Kind

MOST_COLUMNS = 16_000  # of a sheet's 16,384
_KEYS = ("Case", "Node", "Distance", "From")


def influence_lines(analysis: Analysis) -> list[Column]:
    """For a unit load downwards, with no Factor. With no rows, where nothing moves."""
    truss, crossings = analysis.truss, analysis.crossings
    nodes = [truss.nodes.ids[node] if node >= 0 else None for own in crossings for node in own.nodes]
    distances = np.concatenate([np.zeros(0), *(own.distances for own in crossings)])
    columns = [
        words("Case", [own.load.case for own in crossings for _ in own.nodes]),
        words("Node", nodes),
        numbers("Distance", distances, truss.units.held(Kind.LENGTH)),
    ]
    rows = _rows(crossings, [own.load.place for own in crossings for _ in own.nodes])
    if not crossings:
        return columns
    forces, length = np.vstack([own.forces for own in crossings]), truss.units.held(Kind.LENGTH)
    others = [
        numbers(
            name,
            np.concatenate([own.others.get(name, 0 * own.distances) for own in crossings]),
            length if name.startswith("M") else None,
            "Ordinate",
        )
        for name in dict.fromkeys(name for own in crossings for name in own.others)
    ]
    names = [f"Member {name}" if name in _KEYS else str(name) for name in truss.members.ids]
    return [
        *columns,
        *(Column(name, own, "", "Ordinate") for name, own in zip(names, forces.T + 0.0, strict=True)),
        *others,
        *rows,
    ]


def _rows(crossings: Sequence[Crossing], places: list[Place]) -> list[Column]:
    """Only where a case has several rows to tell apart."""
    is_needed = len({own.load.case for own in crossings}) < len(crossings)
    return [words("From", list(map(str, places)))] * is_needed


def positions(analysis: Analysis) -> list[Column]:
    truss, rows = analysis.truss, [(crossing, own) for crossing in analysis.crossings for own in crossing.stood]
    counts, length = [len(own.members) for _, own in rows], truss.units.held(Kind.LENGTH)
    values, fronts, shares, members = (
        np.hstack([getattr(own, name) for _, own in rows]) for name in ("values", "fronts", "shares", "members")
    )

    def for_each(name: str, labels: list[Label]) -> Column:
        return words(name, np.array(labels, dtype=object).repeat(counts))

    columns = [
        words("Member", [truss.members.ids[member] for member in members]),
        for_each("Case", [crossing.load.case for crossing, _ in rows]),
        *_rows(analysis.crossings, [crossing.load.place for crossing, own in rows for _ in own.members]),
        for_each("Quantity", [own.quantity for _, own in rows]),
        for_each(
            "Unit", [truss.units.symbol(Kind.FORCE if own.quantity == "Force" else Kind.MOMENT) for _, own in rows]
        ),
    ]
    for side, name in ((1, "Max"), (0, "Min")):
        columns += [
            numbers(name, values[side], family="Extreme"),
            *[numbers(f"{name} position", shares[side] * analysis.response.lengths[members], length, "Distance")]
            * bool(truss.turns),
            numbers(f"{name} first axle at", fronts[side], length, "Distance"),
            words(
                f"{name} vehicle", [text for crossing, own in rows for text in _vehicles(truss, crossing, own, side)]
            ),
        ]
    return [*columns, words("Reverses", np.where((values[0] < 0) & (values[1] > 0), "Yes", "No"))]


def _vehicles(truss: Truss, crossing: Crossing, stood: Stood, side: int) -> Iterator[str]:
    vehicle, path = crossing.load.vehicle, crossing.load.path
    for value, heading, train, stretch in zip(
        *(own[side] for own in (stood.values, stood.headings, stood.trains, stood.stretches)), strict=True
    ):
        if np.isnan(heading):
            yield "Lane load only" if value else "None"
            continue
        own = vehicle.trains[int(train)]
        spacing = (
            f", rear axles {truss.units.held(Kind.LENGTH).text(own.positions[-1] - own.positions[-2] + stretch)} apart"
            if own.stretch
            else ""
        )
        yield (
            f"{vehicle.name} {own.name}".strip()
            + f" towards {truss.nodes.ids[path[-1 if heading > 0 else 0]]}{spacing}"
        )


def governing_members(analysis: Analysis, crossing: Crossing, most: int) -> list[int]:
    """Of those that the load reaches: the ones that are used most, or else carry most; and one that reverses."""
    least, greatest = crossing.stood[0].values
    used = np.nan_to_num(analysis.checks.utilisation) if analysis.checks else 0 * least
    order = np.lexsort((least - greatest, -np.round(used, 6)))
    kinds = [order[which[order]] for which in (greatest > -least, greatest < -least)]
    swings = np.minimum(-least, greatest)
    found = [
        *kinds[0][:1],
        *kinds[1][:1],
        *[swings.argmax()] * bool(swings.max() > 0),
        *order[(greatest > least)[order]],
    ]
    return list(dict.fromkeys(map(int, found)))[:most]
