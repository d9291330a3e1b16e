"""One simply supported member as the rows that the checks take."""

import math
from dataclasses import fields, replace

import numpy as np

from sheettruss.design.catalogue import grade_named, section_named
from sheettruss.design.codes import CODES, Actions, Rules, Steel, check

EN, LRFD, ASD = CODES
KIP, FOOT, INCH = 4448.2216152605, 0.3048, 0.0254
# Force, length, small length and stress: kN, m, mm and MPa, or kip, ft, in and ksi.
UNITS = {EN: (1e3, 1, 1e-3, 1e6), LRFD: (KIP, FOOT, INCH, KIP / INCH**2), ASD: (KIP, FOOT, INCH, KIP / INCH**2)}


def member(
    code, section, material, length, axial=0, w=0, wz=0, point=0, major=(0, 0), minor=(0, 0), torque=0,
    Lmajor=None, Lminor=None, Lb=None, net=math.nan, hot=False, sway=False, free=False, tie=False, area=None, **rules,
):  # fmt: skip
    """In the code's usual units. `material` is a grade or (yield, ultimate); `point` is at mid-span."""
    force, unit, small, stress = UNITS[code]
    section = section_named(section, hot) if isinstance(section, str) else section
    grade = grade_named(material if isinstance(material, str) else "S355" if code == EN else "A992")
    fy, fu = grade.strengths(section) if isinstance(material, str) else np.multiply(material, stress)
    lengths = [unit * (length if given is None else given) for given in (length, Lmajor, Lminor, Lb)]
    A = area * small**2 if area else section.area
    row = (0, A, grade.modulus, grade.shear_modulus, fy, fu, net * small**2, hot, *lengths, sway, free, tie)
    x = np.linspace(0, 1, 41)

    def diagram(ends, w, P):
        M = ends[0] + (ends[1] - ends[0]) * x + w * length**2 * x * (1 - x) / 2 + P * length * np.minimum(x, 1 - x) / 2
        V = (ends[1] - ends[0]) / length + w * length * (0.5 - x) + P * np.where(x <= 0.5, 0.5, -0.5)
        return V * force, M * force * unit, M[::10] * force * unit, 1 if w else 2 if P else 0

    V, M, quarters, loads = zip(diagram(major, w, point), diagram(minor, wz, 0), strict=True)
    actions = (axial * force + 0 * x, *V, torque * force * unit + 0 * x, *M, *quarters, *loads)
    return (
        Rules(code, **rules),
        Steel([section], *(np.array([value]) for value in row)),
        Actions(*(np.array([value]) for value in actions)),
    )


def figure(rows, name):
    """A check's resistance in the code's usual units, or the utilisation for Combined."""
    result, (force, length, *_) = check(*rows).checks[name], UNITS[rows[0].code]
    if name == "Combined":
        return result.utilisation[0]
    return result.resistance[0] / (force * length if name.startswith("Bending") else force)


def stacked(members):
    def joined(records):
        names = [field.name for field in fields(records[0]) if field.name != "sections"]
        return replace(records[0], **{name: np.concatenate([getattr(r, name) for r in records]) for name in names})

    rules, steels, actions = zip(*members, strict=True)
    sections = [steel.sections[0] for steel in steels]
    return rules[0], replace(joined(steels), sections=sections, which=np.arange(len(steels))), joined(actions)
