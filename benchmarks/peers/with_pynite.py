"""The script that a Pynite user would write. Usage: with_pynite.py MODEL RESULTS"""

import sys

import tables
from Pynite import FEModel3D

nodes, members, supports, loads = tables.read(sys.argv[1])

model = FEModel3D()
held = {node: [flag == "Fixed" for flag in flags] for node, *flags in supports.itertuples(index=False)}
for node, x, y, z in nodes.itertuples(index=False):
    model.add_node(str(node), x, y, z)
    model.def_support(str(node), *held.get(node, [False] * 3), True, True, True)
# Pynite's members are beams; its axial springs are the quicker way to a pin-jointed bar.
for member, start, end, modulus, area in members.itertuples(index=False):
    length = model.nodes[str(start)].distance(model.nodes[str(end)])
    model.add_spring(str(member), str(start), str(end), modulus * area / length)
for node, *force in loads.itertuples(index=False):
    for direction, value in zip(("FX", "FY", "FZ"), force, strict=True):
        model.add_node_load(str(node), direction, value)
model.analyze_linear(check_stability=False, sparse=True)


def results(node, *names):
    return [node, *(getattr(model.nodes[str(node)], name)["Combo 1"] for name in names)]


forces = [-model.springs[str(member)].axial("Combo 1") for member in members["Member"]]
tables.write(
    sys.argv[2],
    [results(node, "DX", "DY", "DZ") for node in nodes["Node"]],
    [[m, force, force / a] for m, force, a in zip(members["Member"], forces, members["A"], strict=True)],
    [results(node, "RxnFX", "RxnFY", "RxnFZ") for node in supports["Node"]],
)
