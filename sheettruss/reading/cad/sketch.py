"""A drawing as the nodes and members of a template."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from sheettruss.analysis.geometry import NEAR
from sheettruss.model.limits import MOST_MEMBERS, too_large
from sheettruss.model.problems import Findings, ModelError, Place, counted, refusal
from sheettruss.model.truss import Floats, Ints
from sheettruss.model.units import Display, Unit, unit_named
from sheettruss.reading.cad import remarks
from sheettruss.reading.cad.joining import join
from sheettruss.reading.cad.layers import HIDDEN, Layers
from sheettruss.reading.cad.lines import ON_PAPER, Lines, lines_of
from sheettruss.reading.cad.numbering import in_reading_order
from sheettruss.reading.cad.opening import open_drawing, refusing_damage
from sheettruss.reading.cad.scale import LIKELY_LENGTHS, Scale, scale_of

_FURTHEST = 1e15


@dataclass(frozen=True, eq=False)
class Sketch:
    points: Floats  # (nodes, axes), in m or ft
    ends: Ints  # (members, 2)
    groups: list[str]
    remarks: Findings

    @property
    def axes(self) -> str:
        return "xyz"[: self.points.shape[1]]

    def content(self) -> dict[str, list[dict[str, object]]]:
        """Without E and A: a made-up value would win over the Material and Section that are typed later."""
        names, members = ("Node", *self.axes.upper()), zip((self.ends + 1).tolist(), self.groups, strict=True)
        return {
            "Nodes": [dict(zip(names, (n, *point), strict=True)) for n, point in enumerate(self.points.tolist(), 1)],
            "Members": [{"Member": n, "Start": a, "End": b, "Group": g} for n, ((a, b), g) in enumerate(members, 1)],
        }


def read_sketch(
    path: Path, wanted: Sequence[str] = (), unit: str | None = None, is_us: bool = False, in_space: bool = False
) -> Sketch:
    """From the layers `wanted`, or all that show. `unit` overrides the drawing's. Raises ModelError."""
    drawing = open_drawing(path)
    with refusing_damage(), np.errstate(all="ignore"):
        layers = Layers(drawing, wanted)
        lines = lines_of(drawing, layers)
    layers.require_wanted()
    typical = _typical_length(lines)
    tolerance, scale = NEAR * typical, scale_of(drawing, unit, typical, is_us)
    # Of two doubles the earlier stays, and a named layer says more than layer 0.
    order = np.argsort([layer == "0" for layer in lines.layers], kind="stable")
    network = in_reading_order(join(lines.ends[order], tolerance), tolerance)
    if len(network.ends) > MOST_MEMBERS:
        raise too_large(f"The lines make more than {MOST_MEMBERS:,} members.")

    target, findings = unit_named("ft" if is_us else "m"), Findings()
    factor, points = scale.unit.size / target.size, _flattened(network.points, tolerance)
    size = np.ptp(points, axis=0)
    axes = 3 if in_space or size[2] else 2
    made = f"{counted(len(network.points), 'node')} and {counted(len(network.ends), 'member')}"
    findings.note(Place(), f"{made} from {counted(len(lines.ends), 'line')}.")
    _report_size(size[:axes], typical, scale, target, findings)
    remarks.report(lines, network, tolerance, Display(scale.unit.symbol), findings)
    # Turned blocks leave round-off, such as 2.9999999999999996.
    decimals = 9 - int(np.floor(np.log10(typical * factor)))
    points = (points[:, :axes] * factor).round(decimals) + 0.0
    return Sketch(points, network.ends, [lines.layers[line] for line in order[network.sources].tolist()], findings)


def _typical_length(lines: Lines) -> float:
    if not (np.abs(lines.ends) < _FURTHEST).all():
        raise refusal(
            "A line has a coordinate that is out of range, or is not a number.",
            "Run AUDIT in the CAD program, or leave its layer out with --layer.",
        )
    lengths = np.linalg.norm(lines.ends[:, 1] - lines.ends[:, 0], axis=1)
    if not len(lengths := lengths[lengths > 1e-12 * (1 + np.abs(lines.ends).max(axis=(1, 2)))]):
        raise _nothing_drawn(lines)
    return float(np.quantile(lengths, 0.5, method="lower"))


def _flattened(points: Floats, tolerance: float) -> Floats:
    """A plane truss that strays by a hair from its plane would be a mechanism in space."""
    return np.where(np.ptp(points, axis=0) > tolerance, points, np.quantile(points, 0.5, axis=0, method="lower"))


def _nothing_drawn(lines: Lines) -> ModelError:
    fixes = {
        HIDDEN: "Turn the structure's layers on, or name them, and those of its blocks, with --layer.",
        ON_PAPER: "Move the structure from its layout into model space.",
    }
    fix = " ".join(fix for where, fix in fixes.items() if where in lines.unseen) or remarks.remedies(lines)
    return refusal(
        f"The drawing shows no straight lines. {remarks.left_out(lines)}".strip(),
        fix or "Draw the centre line of each member as a line or a polyline.",
    )


def _report_size(size: Floats, typical: float, scale: Scale, target: Unit, findings: Findings) -> None:
    shown = Display("", scale.unit.size / target.size)
    overall = f"{' × '.join(shown.text(length) for length in size.round(9))} {target.symbol}"
    taken = f"Overall size {overall}, with the drawing's unit taken as {scale.unit.symbol} ({scale.reason})."
    fix = "If that is wrong, run again with --drawing-unit."
    if LIKELY_LENGTHS[0] <= typical * scale.unit.size <= LIKELY_LENGTHS[1]:
        findings.note(Place(), f"{taken} {fix}")
    else:
        unlikely = f"A typical line is then {shown.text(typical)} {target.symbol} long, which is unlikely."
        findings.warn(Place(), f"{taken} {unlikely}", fix)
