"""Telling the user why a truss cannot stand: what moves, which way, and the likely cause."""

from collections import defaultdict
from dataclasses import replace
from itertools import islice

import numpy as np
from scipy.linalg import qr

from sheettruss.analysis import geometry
from sheettruss.model.problems import Findings, ModelError, Place, counted, listed, named, quoted
from sheettruss.model.results import MechanismError
from sheettruss.model.truss import SECOND_ORDER, Floats, Ints, Truss
from sheettruss.stiffness.dofs import Numbering
from sheettruss.stiffness.elements import bars_of
from sheettruss.stiffness.joints import indeterminacy, own_axes
from sheettruss.stiffness.one_way import NoEquilibrium
from sheettruss.stiffness.second_order import FreeToLean, PastTheLimit
from sheettruss.stiffness.solution import IllConditioned
from sheettruss.stiffness.stability import STRAIGHT, RigidPart, free_motion, loose_joints, unsupported_parts
from sheettruss.stiffness.supports import partition

MOST_NAMED = 12
MOST_PARTS = 100
STILL = 1e-4  # of the largest movement
AGAINST_PLAY = "Add a small sideways load, or pretension the ties with a negative Misfit."


def explain_mechanism(truss: Truss, motion: Floats, findings: Findings) -> MechanismError:
    parts = list(islice(unsupported_parts(truss), MOST_PARTS))
    for part in parts:
        findings.error(*_describe_rigid_motion(truss, part))
    inner = _motion_once_supported(truss, parts) if parts else motion
    if inner is not None and len(parts) < MOST_PARTS:
        _report_inner_mechanism(truss, inner, findings)
    return MechanismError(findings, truss, motion)


def explain_failure(truss: Truss, failure: NoEquilibrium | PastTheLimit | FreeToLean, findings: Findings) -> ModelError:
    if isinstance(failure, NoEquilibrium):
        return _explain_collapse(truss, failure, findings)
    if isinstance(failure, PastTheLimit):
        return _explain_limit(truss, failure, findings)
    return _explain_play(truss, failure, findings)


def _explain_collapse(truss: Truss, failure: NoEquilibrium, findings: Findings) -> MechanismError:
    parts = partition(truss, bars_of(truss))
    motion = Numbering.of(truss).by_node(parts.motion(failure.motion))
    slack = np.flatnonzero(failure.slack)
    is_alone = failure.case not in truss.design_cases or (len(truss.case_names) > 1 and not truss.combinations.names)
    findings.error(
        truss.members.origin.place(slack[0]),
        f"In case {quoted(truss.case_names[failure.case])} the {truss.noun} cannot carry the load: with "
        f"{named('member', [truss.members.ids[member] for member in slack], MOST_NAMED)} slack, "
        f"nothing stops {_who_moves(truss, motion[:, : len(truss.axes)], 'moving')}.",
        "Add a member that resists this way, or let one of these act both ways (clear its Behaviour)."
        + " If this case never acts alone, combine it with the permanent loads on Combinations." * is_alone,
    )
    return MechanismError(findings, truss, motion, is_singular=False)


def _explain_limit(truss: Truss, failure: PastTheLimit, findings: Findings) -> ModelError:
    is_second_order = truss.settings.analysis == SECOND_ORDER
    how = "buckles or snaps through" if is_second_order else "reaches its limit load, and snaps through or buckles"
    findings.error(
        truss.provenance.settings["Analysis"],
        f"In case {quoted(truss.case_names[failure.case])} the {truss.noun} {how}: no stable state was found past "
        f"{failure.factor:.3g} times the load.",
        "Stiffen or brace it, or lessen the load. To see the shape, clear Analysis and set Buckling to 1.",
    )
    return ModelError(findings)


def _explain_play(truss: Truss, failure: FreeToLean, findings: Findings) -> ModelError:
    slack = named("member", [truss.members.ids[member] for member in np.flatnonzero(failure.slack)], MOST_NAMED)
    findings.error(
        truss.provenance.settings["Analysis"],
        f"In case {quoted(truss.case_names[failure.case])}, with {slack} slack, the {truss.noun} would lean over until "
        "something takes hold, and nothing says which way.",
        AGAINST_PLAY,
    )
    return ModelError(findings)


def _describe_rigid_motion(truss: Truss, part: RigidPart) -> tuple[Place, str, str]:
    slides = [f"along {_direction(truss, slide)}" for slide in _simplest_basis(part.slides)]
    ways = [f"slide {listed(slides)}"] if slides else []
    if part.motions.shape[2] > len(slides):
        pivots = part.nodes[np.abs(part.motions[:, : len(truss.axes)]).max(axis=(1, 2)) < 1e-7]
        about = f" about {named('node', truss.nodes.ids_of(pivots), 2)}" if len(pivots) else ""
        ways.append("spin about its own axis" if len(pivots) == len(part.nodes) else f"turn{about}")
    nodes = named("node", truss.nodes.ids_of(part.nodes), MOST_NAMED)
    fix = [f"hold a node {slide}" for slide in slides] + [
        "fix a rotation, or hold another node" if truss.turns else "hold another node against turning"
    ] * (part.motions.shape[2] > len(slides))
    if len(part.nodes) == len(truss.nodes.ids):
        place, who, join = Place("Supports"), f"the whole {truss.noun} ({nodes})", "On Supports, "
    else:
        place, who = (
            truss.nodes.origin.place(part.nodes[0]),
            f"the part with {nodes} is not joined to the rest, and",
        )
        join = "Join it to the rest with members; or, on Supports, "
    return (
        place,
        f"Supports are missing: {who} can {' and '.join(ways)} as a rigid body.",
        f"{join}{listed(fix)}.",
    )


def _motion_once_supported(truss: Truss, parts: list[RigidPart]) -> Floats | None:
    """What can still move after the fewest supports that stop the rigid-body motion have been added."""
    held, turns = truss.supports.held.copy(), own_axes(truss)
    for part in parts:
        ways = part.motions.shape[2]
        in_own_axes = (turns[part.nodes].transpose(0, 2, 1) @ part.motions).reshape(-1, ways)
        nodes, axes = np.divmod(qr(in_own_axes.T, mode="r", pivoting=True)[1][:ways], len(truss.freedoms))
        held[part.nodes[nodes], axes] = True
    try:
        return free_motion(replace(truss, supports=replace(truss.supports, held=held)))
    except IllConditioned:
        return None


def _report_inner_mechanism(truss: Truss, motion: Floats, findings: Findings) -> None:
    turns, motion = motion[:, len(truss.axes) :], motion[:, : len(truss.axes)]
    if np.abs(motion).max() < STILL * np.abs(turns).max(initial=0):
        spinning = _moving(turns)
        which = named("node", truss.nodes.ids_of(spinning), MOST_NAMED)
        findings.error(
            truss.nodes.origin.place(spinning[0]),
            f"The beam through {which} is free to spin about its own axis.",
            "Fix that rotation at one of its nodes on Supports, or join it rigidly to a member that crosses it.",
        )
        return
    moving, bars = _moving(motion), bars_of(truss)
    hinges = np.unique(truss.members.ends[~truss.members.is_rigid & truss.members.is_beam[:, None]])
    twins = [pair for pair in geometry.coincident_nodes(truss, 0.02) if np.ptp(motion[pair], axis=0).any()]
    loose = np.flatnonzero(loose_joints(truss, bars).any(axis=1))
    if twins:
        _, cause, fix = geometry.describe_coincidence(truss, *twins[0])
    elif len(loose):
        cause, fix = _loose_joint_cause(truss, bars.cosines, loose[0])
    elif truss.turns:
        cause = (
            f"There are too many hinges, at {named('node', truss.nodes.ids_of(hinges))}."
            if len(hinges)
            else "Too many ends are Pinned."
        )
        fix = "Make an end Rigid, fix a support against rotation, or add a brace."
    else:
        cause, fix = _missing_member_cause(truss, motion)
    if (lacking := -indeterminacy(truss)) > 0 and not truss.turns:
        cause += f" By count it lacks at least {counted(lacking, 'member or support', 'members or supports')}."
    findings.error(
        truss.nodes.origin.place(moving[0]),
        f"The {truss.noun} has an inner mechanism: without {'straining' if truss.turns else 'stretching'} any member, "
        f"{_who_moves(truss, motion, 'can move')}. {cause}",
        fix,
    )


def _loose_joint_cause(truss: Truss, cosines: Floats, node: int) -> tuple[str, str]:
    name, members = truss.nodes.ids[node], np.flatnonzero((truss.members.ends == node).any(axis=1))
    names = truss.members.named(members)
    if len(members) == 1:
        return f"Node {name} hangs on {names} alone.", f"Add a member or a support at {name}."
    if np.linalg.matrix_rank(cosines[members], tol=10 * STRAIGHT) == 1:
        return (
            f"At node {name}, {names} are collinear, and a pin between bars in line resists nothing sideways.",
            f"Brace {name} with another member or a support, or make those bars one member.",
        )
    return (
        f"At node {name}, {names} lie in one plane.",
        f"Add a member out of that plane at {name}, or hold it across the plane on Supports.",
    )


def _missing_member_cause(truss: Truss, motion: Floats) -> tuple[str, str]:
    """Of the pairs of nodes with a common neighbour, names the one that the motion pulls apart fastest."""
    links = np.concatenate([truss.members.ends, truss.members.ends[:, ::-1]])
    hubs, others = links[np.argsort(links[:, 0], kind="stable")].T
    pairs = np.concatenate([np.column_stack([others[:-n], others[n:]])[hubs[:-n] == hubs[n:]] for n in range(1, 5)])
    spans = np.diff(truss.nodes.points[pairs], axis=1)[:, 0]
    strains = np.nan_to_num(np.abs((np.diff(motion[pairs], axis=1)[:, 0] * spans).sum(axis=1)) / (spans**2).sum(axis=1))
    cause = "A member is probably missing, such as the diagonal of a panel; or else a support."
    if not strains.any():
        return cause, "Add a member or a support that resists this motion."
    first, second = truss.nodes.ids_of(np.sort(pairs[strains.argmax()]))
    return (
        cause,
        f"Add a member or a support that resists this motion; a member from {first} to {second} would.",
    )


def _who_moves(truss: Truss, motion: Floats, verb: str) -> str:
    moving = _moving(motion)
    furthest = np.sort(moving[np.argsort(-np.linalg.norm(motion[moving], axis=1), kind="stable")[:MOST_NAMED]])
    by_direction = defaultdict(list)
    for node in furthest:
        by_direction[_direction(truss, motion[node])].append(truss.nodes.ids[node])
    phrases = [
        f"{named('node', ids, MOST_NAMED)} {'' if index else verb + ' '}along {direction}"
        for index, (direction, ids) in enumerate(by_direction.items())
    ]
    if more := len(moving) - len(furthest):
        phrases.append(f"and {counted(more, 'more node')} with them")
    return "; ".join(phrases)


def _moving(motion: Floats) -> Ints:
    distances = np.linalg.norm(motion, axis=1)
    return np.flatnonzero(distances > STILL * distances.max())


def _direction(truss: Truss, vector: Floats) -> str:
    """An axis by its name, or any other line by its direction cosines."""
    cosines = (vector / np.linalg.norm(vector) * np.sign(vector[np.abs(vector).argmax()])).round(2) + 0.0
    if np.count_nonzero(cosines) == 1:
        return truss.axes[cosines.argmax()].upper()
    return f"({', '.join(f'{axis.upper()} {cosine:g}' for axis, cosine in zip(truss.axes, cosines, strict=True))})"


def _simplest_basis(directions: Floats) -> Floats:
    """Directions that span the same space and lie as nearly along the axes as they can."""
    basis, _, order = qr(directions.T @ directions, pivoting=True)
    simplest: Floats = basis.T[: len(directions)][np.argsort(order[: len(directions)])]
    return simplest
