"""A space frame, as an OpenSeesPy user would script it. Usage: frame_with_opensees.py MODEL RESULTS"""

import sys

import openseespy.opensees as ops
import pandas as pd
import tables

sheets = pd.read_excel(sys.argv[1], sheet_name=None, engine="calamine")
nodes, members, supports = (sheets[name] for name in ("Nodes", "Members", "Supports"))
ops.model("basic", "-ndm", 3, "-ndf", 6)
points = {node: [float(x) for x in point] for node, *point in nodes.itertuples(index=False)}
for node, point in points.items():
    ops.node(node, *point)
for node in supports["Node"].tolist():
    ops.fix(node, *[1] * 6)
# The local z of a column, of a beam along X and of a beam along Y, so that y is as sheettruss has it.
for tag, z in enumerate([(0.0, 1.0, 0.0), (0.0, -1.0, 0.0), (1.0, 0.0, 0.0)], 1):
    ops.geomTransf("Linear", tag, *z)
for member, start, end, _, *section in members.itertuples(index=False):
    modulus, shear_modulus, area, major, minor, torsion = map(float, section)
    kind = 1 if points[start][2] != points[end][2] else 2 if points[start][0] != points[end][0] else 3
    ops.element("elasticBeamColumn", member, start, end, area, modulus, shear_modulus, torsion, minor, major, kind)
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
for node, force in sheets["Loads"].itertuples(index=False):
    ops.load(node, float(force), *[0.0] * 5)
for member, load in sheets["Member Loads"].itertuples(index=False):
    ops.eleLoad("-ele", member, "-type", "-beamUniform", float(load), 0.0)
tables.analyse(ops)

ends = {member: ops.eleResponse(member, "localForce") for member in members["Member"].tolist()}
tables.write_sheets(
    sys.argv[2],
    {
        "Displacements": (["Node", "Ux", "Uy", "Uz", "Rx", "Ry", "Rz"], [[n, *ops.nodeDisp(n)] for n in points]),
        "Stresses": (["Member", "Force"], [[member, forces[6]] for member, forces in ends.items()]),
        "Member Forces": (
            ["Member", "N", "Vy", "Vz", "T", "My", "Mz"],
            [[member, *forces[first : first + 6]] for member, forces in ends.items() for first in (0, 6)],
        ),
        "Reactions": (
            ["Node", "Rx", "Ry", "Rz", "Mx", "My", "Mz"],
            [[n, *ops.nodeReaction(n)] for n in supports["Node"].tolist()],
        ),
    },
)
