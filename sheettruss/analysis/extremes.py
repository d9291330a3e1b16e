"""The small tables of the Summary: extremes, sums and the take-off."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from sheettruss.analysis.tables import Column, holds_rotations, numbers, words
from sheettruss.model.problems import listed, quoted
from sheettruss.model.results import Analysis
from sheettruss.model.truss import Floats, Label, Truss
from sheettruss.model.units import Display, Kind
from sheettruss.stiffness.solution import largest

MOST_ROWS = 60


def _peak(name: str, values: Floats, shown: Display, noun: str, ids: Sequence[Label], sign: int = 0) -> list[Column]:
    """For each case, the value of (ids, cases) that is largest in size, or of that sign, and whose it is."""
    sizes = np.nan_to_num(values * sign if sign else np.abs(values), nan=-1)
    rows, cases = sizes.argmax(axis=0), np.arange(values.shape[1])
    exists = sizes[rows, cases] > 0
    peaks = np.where(exists | (sign == 0), values[rows, cases], np.nan)
    owners = [ids[row] if is_there else "" for row, is_there in zip(rows, exists, strict=True)]
    return [numbers(name, peaks, shown, noun + shown.symbol + str(abs(sign))), words(noun, owners)]


def worst_stresses(analysis: Analysis) -> Floats:
    """(members, cases): the largest in size anywhere along each, with a beam's bending where its shape is known."""
    members, along = analysis.truss.members, analysis.along
    is_known = members.is_beam[:, None] & np.isfinite(along.stress_range)
    least, greatest = np.where(is_known, along.stress_range, along.force_range / members.area[:, None])
    worst: Floats = np.where(greatest >= -least, greatest, least)
    return worst


def bending_by_case(analysis: Analysis) -> list[Column]:
    truss, along, units = analysis.truss, analysis.along, analysis.truss.units
    moments, ids = along.moment_range.transpose(1, 3, 0, 2).reshape(*along.torque.shape, -1), truss.members.ids
    worst = np.take_along_axis(moments, np.abs(moments).argmax(axis=2)[:, :, None], 2)[:, :, 0]
    return [
        words("Case", truss.case_names),
        *_peak("Largest moment", worst, units.held(Kind.MOMENT), "Member", ids),
        *_peak("Largest shear", along.shear.max(axis=1), units.held(Kind.FORCE), "Member", ids),
        *_peak("Largest deflection", along.deflection, units.shown_in(units.displacement), "Member", ids),
    ]


def forces_by_case(analysis: Analysis) -> list[Column]:
    truss, (least, greatest) = analysis.truss, analysis.along.force_range
    force, ids = truss.units.held(Kind.FORCE), truss.members.ids
    return [
        words("Case", truss.case_names),
        *_peak("Largest tension", greatest, force, "Member", ids, +1),
        *_peak("Largest compression", least, force, "Member", ids, -1),
        *_peak(
            "Largest axial stress" if truss.turns and np.isnan(analysis.along.stress_range).any() else "Largest stress",
            worst_stresses(analysis),
            truss.units.shown_in(truss.units.stress),
            "Member",
            ids,
        ),
    ]


def movement_by_case(analysis: Analysis) -> list[Column]:
    truss, response = analysis.truss, analysis.response
    shown = truss.units.shown_in(truss.units.displacement)
    return [
        words("Case", truss.case_names),
        *_peak("Largest displacement", response.movements, shown, "Node", truss.nodes.ids),
        numbers("Strain energy", response.energy, truss.units.held(Kind.MOMENT)),
        numbers("Relative imbalance", response.imbalance),
    ]


def balance_by_case(analysis: Analysis) -> list[Column]:
    truss, response = analysis.truss, analysis.response
    columns, count = [words("Case", truss.solved_names)], len(truss.solved_names)
    round_off = 1e-10 * np.maximum(largest(response.loads), largest(response.reactions))
    for index, axis in enumerate(truss.axes.upper()):
        for name, forces in (("Loads", response.loads), ("Reactions", response.reactions)):
            sums = forces[:, index].sum(axis=0)
            sums[np.abs(sums) <= round_off] = 0
            columns.append(numbers(f"{name} {axis}", sums[:count], truss.units.held(Kind.FORCE), "sum"))
    return columns


def envelope_by_component(analysis: Analysis) -> list[Column]:
    truss, response, units = analysis.truss, analysis.response, analysis.truss.units
    supported = np.flatnonzero(truss.supports.restrained.any(axis=1))
    groups = [("R", response.reactions, supported, units.held(Kind.FORCE))]
    if truss.members.has_stiffness:
        groups.insert(
            0,
            (
                "U",
                response.displacements,
                np.arange(len(truss.nodes.ids)),
                units.shown_in(units.displacement),
            ),
        )
    rows = [
        (shown.heading(letter + axis), shown.factor * values[nodes, index][:, truss.design_cases], nodes)
        for letter, values, nodes, shown in groups
        for index, axis in enumerate(truss.axes)
    ]
    moment = units.held(Kind.MOMENT)
    rows += [
        (moment.heading(f"M{axis}"), response.reactions[supported, index][:, truss.design_cases], supported)
        for index, axis in enumerate(truss.turns * holds_rotations(truss), len(truss.axes))
    ]
    columns, names = [words("Component", [name for name, _, _ in rows])], truss.names_of(truss.design_cases)
    for name, find in (("Max", np.argmax), ("Min", np.argmin)):
        found = [(values, nodes, *divmod(int(find(values)), len(names))) for _, values, nodes in rows]
        columns += [
            numbers(name, np.array([values[node, case] for values, _, node, case in found]), family="any"),
            words("Node", [truss.nodes.ids[nodes[node]] for _, nodes, node, _ in found]),
            words("Case", [names[case] for *_, case in found]),
        ]
    return columns


def envelope_by_support(analysis: Analysis) -> list[Column]:
    """Nothing, where there are too many supports to list."""
    truss = analysis.truss
    reactions = analysis.response.reactions[:, :, truss.design_cases]
    nodes, axes = np.nonzero(reactions.any(axis=2))
    if not 0 < len(nodes) <= MOST_ROWS:
        return []
    reactions, force = reactions[nodes, axes], Display() if truss.turns else truss.units.held(Kind.FORCE)
    labels = [(f"R{axis}", Kind.FORCE) for axis in truss.axes] + [(f"M{axis}", Kind.MOMENT) for axis in truss.turns]
    headings = [truss.units.held(kind).heading(label) if truss.turns else label for label, kind in labels]
    names = truss.names_of(truss.design_cases)
    return [
        words(
            "Reaction",
            [f"{headings[axis]} at {truss.nodes.ids[node]}" for node, axis in zip(nodes, axes, strict=True)],
        ),
        numbers("Max", reactions.max(axis=1), force, "R"),
        words("Case", names[reactions.argmax(axis=1)]),
        numbers("Min", reactions.min(axis=1), force, "R"),
        words("Case", names[reactions.argmin(axis=1)]),
    ]


def uplift(analysis: Analysis) -> str:
    """A sentence on the supports that must hold the truss down."""
    truss = analysis.truss
    if truss.settings.vertical not in truss.axes:
        return ""
    vertical = analysis.response.reactions[:, truss.axes.index(truss.settings.vertical), truss.design_cases]
    lifted, names = np.flatnonzero(vertical.min(axis=1) < 0), truss.names_of(truss.design_cases)
    places = [
        f"node {truss.nodes.ids[node]} ({truss.units.held(Kind.FORCE).text(-vertical[node].min())} in "
        f"{quoted(names[vertical[node].argmin()])})"
        for node in lifted[np.argsort(vertical[lifted].min(axis=1), kind="stable")]
    ]
    return (
        f"Uplift: the support must hold the {truss.noun} down at {listed(places)}."
        if places
        else "No support has uplift."
    )


def member_weights(analysis: Analysis) -> Floats:
    members = analysis.truss.members
    return np.where(np.isnan(members.spring), members.unit_weight * members.area * analysis.response.lengths, 0.0)


def take_off(analysis: Analysis) -> list[Column]:
    """By section, or by area for members that name none. Nothing, where neither sections nor weights are given."""
    members, units, weights = analysis.truss.members, analysis.truss.units, member_weights(analysis)
    if not np.nan_to_num(weights).any() and set(members.sections) == {None}:
        return []
    areas = np.nan_to_num(members.area).tolist()
    by_area = {area: f"A = {units.held(Kind.AREA).text(area)}" if area else "No area" for area in set(areas)}
    groups = defaultdict(list)
    for member, (section, area) in enumerate(zip(members.sections, areas, strict=True)):
        groups[by_area[area] if section is None else section].append(member)
    shown = list(groups.items())[:MOST_ROWS]
    if others := [member for rows in list(groups.values())[MOST_ROWS:] for member in rows]:
        shown.append(("All others", others))
    shown.append(("Total", list(range(len(weights)))))
    return [
        words("Section", [name for name, _ in shown]),
        numbers("Members", np.array([len(rows) for _, rows in shown], dtype=float), family="Count"),
        numbers(
            "Length",
            np.array([analysis.response.lengths[rows].sum() for _, rows in shown]),
            units.held(Kind.LENGTH),
        ),
        numbers("Weight", np.array([weights[rows].sum() for _, rows in shown]), units.held(Kind.FORCE)),
    ]


def combination_in_words(truss: Truss, index: int) -> str:
    factors = zip(truss.combinations.factors[:, index], truss.combinations.cases, strict=True)
    terms = " + ".join(f"{factor:g} × {name}" for factor, name in factors if factor)
    use = {(True, False): " (Strength)", (False, True): " (Service)"}.get(tuple(truss.combinations.limit_states[index]))
    return f"{truss.combinations.names[index]} = {terms.replace('+ -', '− ') or 0}{use or ''}"
