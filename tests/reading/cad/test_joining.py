"""Untidy lines against exact arithmetic on the grid that they were drawn on."""

from itertools import pairwise
from math import gcd

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sheettruss.reading.cad.joining import join

POINTS = st.tuples(st.integers(0, 4), st.integers(0, 4), st.integers(0, 2))
LINES = st.lists(st.tuples(POINTS, POINTS).filter(lambda ends: ends[0] != ends[1]), min_size=1, max_size=30)


def exact_members(lines):
    nodes = {end for line in lines for end in line}
    for start, end in np.array(lines):
        steps = gcd(*(end - start))
        passed = [tuple(start + (end - start) * step // steps) for step in range(steps + 1)]
        yield from map(frozenset, pairwise(point for point in passed if point in nodes))


@given(LINES, st.integers(0, 2**32), st.sampled_from([0, 5_000_000]))
def test_untidy_lines_give_the_members_of_the_tidy_ones(lines, seed, origin):
    slips = np.random.default_rng(seed).uniform(-1e-4, 1e-4, (len(lines), 2, 3))
    network = join(np.array(lines) + slips + origin, 1e-3)
    found = [frozenset(map(tuple, ends)) for ends in (network.points - origin).round()[network.ends].tolist()]
    assert len(found) == len(set(found))
    assert set(found) == set(exact_members(lines))
    assert len(network.points) == len({end for line in lines for end in line})
