"""What was done to a drawing, in words."""

from collections.abc import Iterator

import numpy as np

from sheettruss.model.problems import Findings, Place, counted, listed, named
from sheettruss.model.units import Display
from sheettruss.reading.cad.entities import CURVES
from sheettruss.reading.cad.joining import Network, clusters
from sheettruss.reading.cad.lines import Lines
from sheettruss.reading.cad.misses import near_misses

_SUSPECT = 10  # tolerances
_REMEDIES = {
    **dict.fromkeys(CURVES, "Redraw those that are members as straight lines."),
    "multiline": "Redraw those that are members as straight lines.",
    "external reference": "Bind those that hold members into the drawing.",
    "clipped block": "Explode those that hold members, and erase the lines that were clipped away.",
    "missing block": "Save the drawing again from the CAD program.",
}


def left_out(lines: Lines) -> str:
    kinds = [counted(count, kind) for kind, count in lines.skipped.most_common()]
    places = [f"{counted(count, 'object')} {where}" for where, count in lines.unseen.most_common()]
    return f"Skipped {listed(kinds + places, 30)}." if kinds or places else ""


def remedies(lines: Lines) -> str:
    """For what was skipped and may have been meant as members."""
    return " ".join(dict.fromkeys(fix for kind, fix in _REMEDIES.items() if kind in lines.skipped))


def report(lines: Lines, network: Network, tolerance: float, length: Display, findings: Findings) -> None:
    for change in _changes(network, tolerance, length):
        findings.note(Place(), change)
    if fix := remedies(lines):
        findings.warn(Place(), left_out(lines), fix)
    elif skipped := left_out(lines):
        findings.note(Place(), skipped)
    if len(loose := np.flatnonzero(np.bincount(network.ends.ravel()) == 1)):
        findings.note(Place(), f"Only one member reaches {named('node', (loose + 1).tolist())}.")
    if len(missing := near_misses(network, _SUSPECT * tolerance)):
        findings.warn(
            Place(),
            f"Within {length.text(_SUSPECT * tolerance)} of another line, but too far off to be joined to it: "
            f"{named('node', (missing + 1).tolist())}.",
            "If they should meet, close the gap in the drawing.",
        )
    labels = clusters(len(network.points), network.ends)
    if len(firsts := np.sort(np.unique(labels, return_index=True)[1])) > 1:
        findings.warn(
            Place(),
            f"The lines form {len(firsts):,} separate parts, which begin at {named('node', (firsts + 1).tolist())}.",
            "Close the gaps in the drawing, or choose the layers of the structure with --layer.",
        )


def _changes(network: Network, tolerance: float, length: Display) -> Iterator[str]:
    if len(gaps := network.gaps):
        yield f"Merged {counted(len(gaps), 'end')} that nearly met, moving none more than {length.text(gaps.max())}."
    if network.splits:
        yield f"Split {counted(network.splits, 'line')} at the ends of others."
    if network.doubles:
        yield f"Removed {counted(network.doubles, 'double')}."
    if network.specks:
        yield f"Removed {counted(network.specks, 'line')} too short to keep, at about {length.text(tolerance)} or less."
