"""Rows of one shape, as the given values that the clauses start from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from operator import attrgetter
from typing import Any, TypeVar, cast

import numpy as np

from sheettruss.design.codes.diagrams import Diagram
from sheettruss.design.codes.records import EN, Actions, Flags, Floats, Rules, Steel
from sheettruss.design.codes.values import AREA, FORCE, LENGTH, MOMENT, STRESS, Dimension, Value, given, sqrt

# An action is round-off while it strains the member by less than this.
_NO_STRAIN = 1e-10
_NO_TORSION = 0.05  # of the torque at first yield
_G_OVER_E = 81 / 210  # and 11,200 / 29,000, to 0.2%
_Clause = TypeVar("_Clause", bound=Callable[..., Any])


@dataclass(frozen=True)
class Finding:
    """One check. A gap makes it Not checked; so does an omission, unless what was checked already fails."""

    demand: Value
    resistance: Value | None = None  # None where the demand is itself a ratio
    gaps: dict[str, Flags] = field(default_factory=dict)
    omissions: dict[str, Flags] = field(default_factory=dict)
    local: Value | None = None  # picks the station to show, where the ratio may be the same at all of them

    @property
    def ratio(self) -> Value:
        return self.demand if self.resistance is None else self.demand / self.resistance


def uncovered(demand: Value, reason: str) -> Finding:
    return Finding(demand, given(np.nan, "R", "not covered", demand.dimension or (0, 0)), {reason: np.array(True)})


def only_where(rows: Flags, reasons: dict[str, Flags]) -> dict[str, Flags]:
    return {reason: rows & flags for reason, flags in reasons.items()}


def once(clause: _Clause) -> _Clause:
    """For a clause that many others use: the member keeps its answer."""

    @wraps(clause)
    def remembered(m: "Member", *arguments: object) -> Any:
        if (clause, *arguments) not in m.known:
            m.known[clause, *arguments] = clause(m, *arguments)
        return m.known[clause, *arguments]

    return cast(_Clause, remembered)


class Member:
    """Symbols are written as EN's, then AISC's where that differs."""

    def __init__(self, rules: Rules, steel: Steel, actions: Actions) -> None:
        self.rules, self.steel, self.actions = rules, steel, actions
        self.known: dict[object, Any] = {}
        used, self._which = np.unique(steel.which, return_inverse=True)
        self._sections = [steel.sections[n] for n in used]
        self.shape = self._sections[0].shape if self._sections[0] else None
        self.is_round = self.shape in ("round", "round tube")
        self.is_hot, self.is_tie = steel.is_hot[:, None], steel.is_tie[:, None]
        self.can_sway, self.has_free_end = steel.can_sway[:, None], steel.has_free_end[:, None]

        G = np.where(np.isnan(steel.shear_modulus), _G_OVER_E * steel.modulus, steel.shear_modulus)
        self.has_net_area = ~np.isnan(steel.net_area)[:, None]
        self.E = self.given(steel.modulus, "E", "modulus of elasticity", STRESS)
        self.G = self.given(G, "G", "shear modulus", STRESS)
        self.fy = self.given(steel.strength, "f_y F_y", "yield strength", STRESS)
        self.fu = self.given(steel.ultimate, "f_u F_u", "tensile strength", STRESS)
        self.A = self.given(steel.area, "A A_g", "gross area", AREA)
        self.A_net = self.given(steel.net_area, "A_net A_n,e", "effective net area", AREA)
        self.L = self.given(steel.length, "L", "length", LENGTH)
        self.Lb = self.given(steel.unbraced, "L_LT L_b", "unbraced length", LENGTH)

        is_plain = self.shape not in ("I", "channel", "tee")
        self.h = self.of_section("height", "d D" if self.is_round else "h d", "depth of the section")
        self.b = self.of_section("width", "b" if is_plain else "b b_f", "width of the section")
        self.t = self.tw = self.of_section("web", *(("t", "thickness") if is_plain else ("t_w", "web thickness")))
        self.tf = self.t if is_plain else self.of_section("flange", "t_f", "flange thickness")
        self.r = self.of_section("root", "r r_f", "root radius")
        self.J = self.of_section("torsion", "I_t J", "torsion constant", 4)
        self.Cw = self.of_section("warping", "I_w C_w", "warping constant", 6)
        self.I_least = self.of_section("inertia_least", "I_v I_z", "least second moment of area", 4)

        self.no_force = _NO_STRAIN * self.E.number * self.A.number
        self.no_moment = self.no_force * np.sqrt(self.A.number)
        tension, compression = _greatest(actions.axial), _greatest(-actions.axial)
        self.is_stretched = tension > self.no_force
        self.is_compressed = (compression > self.no_force) & ~self.is_tie
        self.N = self.given(actions.axial, "N_Ed,x P", "axial force at this position, tension positive", FORCE)
        self.N_t = self.given(tension, "N_t,Ed P_rt", "greatest tension", FORCE)
        self.N_c = self.given(compression * self.is_compressed, "N_Ed P_r", "greatest compression", FORCE)
        self.axes = self.major, self.minor = Axis(self, "major"), Axis(self, "minor")

        yielding = self.of_section("torsion_modulus", "W_t", "", 3).number * self.fy.number / np.sqrt(3)
        self.is_twisted = _greatest(np.abs(actions.torque)) > np.fmax(_NO_TORSION * yielding, self.no_moment)

    def symbol(self, symbols: str) -> str:
        return symbols.split()[0 if self.rules.code == EN else -1]

    def given(self, numbers: Floats, symbols: str, meaning: str, dimension: Dimension) -> Value:
        return given(numbers.reshape(len(numbers), -1), self.symbol(symbols), meaning, dimension)

    def of_section(self, name: str, symbols: str, meaning: str, power: int = 1) -> Value:
        get = attrgetter(name)
        numbers = np.array([get(section) if section else np.nan for section in self._sections])
        return self.given(numbers[self._which], symbols, meaning, (power, 0))

    def across(self, axis: "Axis") -> "Axis":
        return self.minor if axis is self.major else self.major


class Axis:
    """Bending and buckling about one axis."""

    def __init__(self, m: Member, name: str) -> None:
        self.name, self.is_major = name, name == "major"
        self.letter = x = m.symbol("y x" if self.is_major else "z y")
        self.depth, self.breadth = (m.h, m.b) if self.is_major else (m.b, m.h)
        self.I = m.of_section(f"inertia_{name}", f"I_{x}", f"second moment of area, {name} axis", 4)
        self.W_el = m.of_section(f"modulus_{name}", f"W_el,{x} S_{x}", f"elastic modulus, {name} axis", 3)
        self.W_pl = m.of_section(f"plastic_{name}", f"W_pl,{x} Z_{x}", f"plastic modulus, {name} axis", 3)
        self.offset = m.of_section(f"offset_{name}", f"{x}_0", f"centroid to shear centre, along the {name} axis")
        self.i = sqrt(self.I / m.A).called(m.symbol(f"i_{x} r_{x}"), f"radius of gyration, {name} axis")
        self.L = m.given(getattr(m.steel, f"buckling_{name}"), f"L_cr,{x} L_c{x}", f"buckling length, {name}", LENGTH)

        moments, shears = getattr(m.actions, f"moment_{name}"), np.abs(getattr(m.actions, f"shear_{name}"))
        quarters, load = getattr(m.actions, f"quarters_{name}"), getattr(m.actions, f"span_load_{name}")
        self.diagram = Diagram(np.hstack([moments, quarters]), quarters, load[:, None])
        self.is_bent, self.is_sheared = _greatest(np.abs(moments)) > m.no_moment, _greatest(shears) > m.no_force
        self.is_sagging = moments > 0
        self.M = m.given(np.abs(moments), f"M_{x},Ed M_{x}", f"{name} moment at this position", MOMENT)
        self.M_max = m.given(self.diagram.peak, f"M_{x},Ed,max M_{x},max", f"greatest {name} moment", MOMENT)
        self.shear_letter = m.symbol("z x" if self.is_major else "y")
        v = self.shear_letter
        self.V = m.given(shears, f"V_{v},Ed V_r{v}", f"{name} shear at this position", FORCE)


def _greatest(numbers: Floats) -> Floats:
    greatest: Floats = numbers.max(axis=1, keepdims=True, initial=0)
    return greatest
