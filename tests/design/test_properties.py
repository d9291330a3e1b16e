"""Seeded members of every shape, under every kind of load."""

import math
import random
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from sheettruss.design.catalogue import section_from, section_named
from sheettruss.design.codes import CHECKS, CODES, calculation, check
from tests.design.members import EN, UNITS, member, stacked

NAMES = (
    "IPE 200|IPE 600|HEA 300|W21x48|UPN 200|C15x33.9|WT7x15|WT7x34|L 100x100x8|L6x4x5/16|2L4x4x1/2|2L5x3x1/4LLBB|"
    "CHS 114.3x5|CHS 508x6.3|SHS 100x100x5|RHS 200x100x4|RHS 100x200x8|HSS12x8x3/16|Round 40|Flat 100x10"
)
SECTIONS = [*map(section_named, NAMES.split("|")), section_from("Own", math.nan, 0.004, 0.1, 0.3)]
FUNCTIONS = {"SQRT": math.sqrt, "MIN": min, "MAX": max, "ABS": abs, "COS": math.cos, "ACOS": math.acos}


@cache
def members(code, count=210):
    rng, (force, unit, *_) = random.Random(code), UNITS[code]

    def one(section):
        L = rng.choice([0.3, 1, 3, 8]) / unit
        N, M, Mz = (355e6 / force * size for size in (section.area, section.modulus_major, section.modulus_minor))

        def some(size):
            return rng.choice([0, rng.uniform(-0.7, 0.7) * size / unit])

        lengths = {name: rng.choice([L, L, L, 0, L / 2, 2 * L]) for name in ("Lmajor", "Lminor", "Lb")}
        loads = {"w": some(8 * M / L**2), "point": some(2 * M / L), "wz": some(some(8 * Mz / L**2) * unit)}
        ends = {"major": (some(M), some(M)), "minor": (0, some(Mz))}
        flags = {name: rng.random() < 0.3 for name in ("hot", "sway", "free")}
        return member(code, section, "S355", L, rng.uniform(-0.6, 0.2) * N, **lengths, **loads, **ends, **flags)

    return stacked([one(SECTIONS[n % len(SECTIONS)]) for n in range(count)])


def utilisations(*rows):
    return np.array([result.utilisation for result in check(*rows).checks.values()])


def evaluated(steps, length, force):
    """As a spreadsheet would, in units of this many metres and newtons."""
    cells = []
    for step in steps:
        shown = step.value / (length ** step.dimension[0] * force ** step.dimension[1])
        if step.formula:
            text = step.formula.format(*(f"({cell!r})" for cell in cells)).replace("^", "**")
            assert eval(text, {**FUNCTIONS, "PI": lambda: math.pi}) == approx(shown, rel=1e-6, abs=1e-12), step
        assert math.isfinite(shown), step
        cells.append(shown)
    return cells[-1]


@pytest.mark.parametrize("code", CODES)
def test_the_calculation_gives_the_bulk_result_in_any_units(code):
    rules, steel, actions = members(code)
    outcome = check(rules, steel, actions)
    for row in range(len(SECTIONS)):
        for name, result in outcome.checks.items():
            steps = calculation(rules, steel.take([row]), actions.take([row]), name)
            assert bool(steps) == (result.applies[row] and not result.reason[row])
            if steps:
                assert evaluated(steps, 0.0254, 4448.2) == approx(result.utilisation[row])
                assert steps[-1].clause == result.clause[row] != ""
                symbols = [step.symbol for step in steps]
                assert [symbol for symbol in symbols if symbols.count(symbol) > 1] == []


@pytest.mark.parametrize("code", CODES)
def test_every_check_ends_in_a_number_or_a_named_reason(code):
    for result in check(*members(code)).checks.values():
        assert not any("worked out" in reason for reason in result.reason)
        assert (np.isfinite(result.utilisation) == (result.applies & (result.reason == ""))).all()
        assert all(result.clause[np.isfinite(result.utilisation)])


@pytest.mark.parametrize("code", CODES)
def test_more_load_or_less_bracing_never_helps(code):
    rules, steel, actions = members(code)
    base = utilisations(rules, steel, actions)
    heavier = replace(actions, **{name: 1.2 * a for name, a in vars(actions).items() if not name.startswith("span")})
    more = utilisations(rules, steel, heavier)
    assert not (more < np.minimum(base, 1) * (1 - 1e-9)).any()
    held = replace(steel, **dict.fromkeys(("buckling_major", "buckling_minor", "unbraced"), 0 * steel.length))
    assert not (utilisations(rules, held, actions)[:5] > base[:5] * (1 + 1e-9)).any()


@pytest.mark.parametrize("code", CODES)
def test_it_does_not_matter_which_end_is_the_start(code):
    rules, steel, actions = members(code)
    mirrored = replace(actions, **{name: a[:, ::-1] for name, a in vars(actions).items() if a.ndim == 2})
    assert utilisations(rules, steel, mirrored) == approx(utilisations(rules, steel, actions), nan_ok=True)


def test_no_rows_and_many_rows():
    rules, steel, actions = members(EN)
    none, many = np.arange(0), np.zeros(8200, int)
    assert tuple(check(rules, steel.take(none), actions.take(none)).checks) == CHECKS
    worst = check(rules, steel.take(many), actions.take(many)).utilisation
    assert worst.min() == worst.max() > 0
