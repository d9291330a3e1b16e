"""Ten modes of a truss, as an OpenSeesPy user would script them. Usage: modes_with_opensees.py MODEL RESULTS"""

import sys
from math import sqrt, tau

import openseespy.opensees as ops
import tables

nodes, members, supports, _ = tables.read(sys.argv[1])
ops.model("basic", "-ndm", 3, "-ndf", 3)
for node, *point in nodes.itertuples(index=False):
    ops.node(node, *map(float, point))
for node, *flags in supports.itertuples(index=False):
    ops.fix(node, *(int(flag == "Fixed") for flag in flags))
ops.uniaxialMaterial("Elastic", 1, float(members["E [Pa]"][0]))
for member, start, end, _, area, density in members.itertuples(index=False):
    ops.element("Truss", member, start, end, float(area), 1, "-rho", float(area * density), "-cMass", 1)
ops.numberer("RCM")
frequencies = list(enumerate((sqrt(value) / tau for value in ops.eigen(10)), 1))
shapes = [[mode, node, *ops.nodeEigenvector(node, mode)] for mode, _ in frequencies for node in nodes["Node"].tolist()]
tables.write_sheets(
    sys.argv[2],
    {"Modes": (["Mode", "Frequency [Hz]"], frequencies), "Mode Shapes": (["Mode", "Node", "Ux", "Uy", "Uz"], shapes)},
)
