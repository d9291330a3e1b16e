"""The script that an OpenSeesPy user would write. Usage: with_opensees.py MODEL RESULTS"""

import sys

import openseespy.opensees as ops
import tables

nodes, members, supports, loads = tables.read(sys.argv[1])

ops.model("basic", "-ndm", 3, "-ndf", 3)
for node, x, y, z in nodes.itertuples(index=False):
    ops.node(node, float(x), float(y), float(z))
for node, *flags in supports.itertuples(index=False):
    ops.fix(node, *(int(flag == "Fixed") for flag in flags))
materials = {modulus: tag for tag, modulus in enumerate(members["E"].unique(), 1)}
for modulus, tag in materials.items():
    ops.uniaxialMaterial("Elastic", tag, float(modulus))
for member, start, end, modulus, area in members.itertuples(index=False):
    ops.element("Truss", member, start, end, float(area), materials[modulus])
ops.timeSeries("Constant", 1)
ops.pattern("Plain", 1, 1)
for node, *force in loads.itertuples(index=False):
    ops.load(node, *map(float, force))

tables.analyse(ops)

forces = [ops.basicForce(member)[0] for member in members["Member"].tolist()]
tables.write(
    sys.argv[2],
    [[node, *ops.nodeDisp(node)] for node in nodes["Node"].tolist()],
    [[m, force, force / a] for m, force, a in zip(members["Member"], forces, members["A"], strict=True)],
    [[node, *ops.nodeReaction(node)] for node in supports["Node"].tolist()],
)
