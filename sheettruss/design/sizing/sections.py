"""Members with other sections."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from sheettruss.model.truss import Choice, Flags, Ints, Members, Truss
from sheettruss.model.units import Kind, Units


def sized_members(truss: Truss) -> Flags:
    is_sized = np.zeros(len(truss.members.ids), dtype=bool)
    is_sized[np.concatenate([group.members for group in truss.groups])] = True
    return is_sized


def with_choices(truss: Truss, picks: Sequence[int]) -> Truss:
    """`picks` has an index into each group's choices."""
    rows = np.concatenate([group.members for group in truss.groups])
    choices = [group.choices[pick] for group, pick in zip(truss.groups, picks, strict=True)]
    which = np.arange(len(choices)).repeat([len(group.members) for group in truss.groups])
    return replace(truss, members=given(truss.members, rows, choices, which, truss.units))


def given(members: Members, rows: Ints, choices: Sequence[Choice], which: Ints, units: Units) -> Members:
    """Each of `rows` takes the choice that `which` names, and the strengths that its grade has at that thickness."""

    def changed(old: Any, new: Any) -> Any:
        whole = old.copy()
        whole[rows] = new
        return whole

    area, least, major, minor, torsion, *fibres, is_round = np.array([c.properties for c in choices])[which].T
    finish, strengths = np.array([c.finish for c in choices])[which], [members.strength.copy(), members.ultimate.copy()]
    for index, grades in enumerate(members.grades[rows].T):
        for grade in {id(grade): grade for grade in grades if grade}.values():
            own = np.array([other is grade for other in grades])
            table = np.array([grade.strengths(choice.shape)[index] for choice in choices]) / units.size(Kind.STRESS)
            strengths[index][rows[own]] = table[which[own]]
    names = np.array([choice.name for choice in choices], dtype=object)[which]
    return replace(
        members,
        area=changed(members.area, area),
        inertia=changed(members.inertia, least),
        inertia_major=changed(members.inertia_major, major),
        inertia_minor=changed(members.inertia_minor, minor),
        torsion=changed(members.torsion, torsion),
        fibres=changed(members.fibres, np.column_stack(fibres)),
        is_round=changed(members.is_round, is_round == 1),
        shapes=changed(members.shapes, np.array([choice.shape for choice in choices], dtype=object)[which]),
        sections=changed(np.array(members.sections, dtype=object), names).tolist(),
        finish=changed(members.finish, np.where(np.isnan(members.finish[rows]), finish, members.finish[rows])),
        strength=strengths[0],
        ultimate=strengths[1],
    )


def only(members: Members, rows: Ints) -> Members:
    """Those rows, in that order, for checks that need no geometry."""
    every = {field.name: getattr(members, field.name) for field in fields(members)}
    picked: dict[str, Any] = {name: own[rows] for name, own in every.items() if isinstance(own, np.ndarray)}
    return replace(members, **picked, sections=[None] * len(rows))
