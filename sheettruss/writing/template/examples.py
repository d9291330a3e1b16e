"""What a new template holds: a shape, made into an example of each part that was asked for."""

from dataclasses import replace

from sheettruss.model.section import EN, LRFD
from sheettruss.writing.template.shapes import Content, Frame
from sheettruss.writing.template.workbook import Template

# By group: SI, then US.
_FAMILIES = {
    "Chords": ("SHS", "HSS square"),
    "Web": ("CHS", "HSS round"),
    "Columns": ("SHS", "HSS square"),
    "Beams": ("RHS", "HSS"),
}
# For strength: to EN 1990, then to ASCE 7 or AASHTO.
_BUILDING = {"Dead": 1.35, "Live": 1.5}, {"Dead": 1.2, "Live": 1.6}
_BRIDGE = {"Dead": 1.35, "Traffic": 1.35}, {"Dead": 1.25, "Traffic": 1.75}


def empty(axes: str, is_us: bool, parts: tuple[str, ...] = ()) -> Template:
    settings = {"Joints": "Rigid"} if "frame" in parts else {}
    settings |= {"Design code": LRFD if is_us else EN} if "steel" in parts else {}
    return Template(axes, "us" if is_us else "si", settings=settings, parts=parts)


def filled(template: Template, frame: Frame) -> Template:
    is_us, parts, settings = template.system == "us", template.parts, dict(template.settings)
    # Under the usual loads, the lightest struts would be more slender than AISC advises.
    content = frame.content(is_us, load_factor=4 if "steel" in parts else 1)
    if "steel" in parts:
        content |= _to_be_sized(frame, is_us)
        settings |= {"Self-weight case": "Dead", "Deflection limit": "L/240" if is_us else "L/250"}
        # Sway is not in a linear analysis, but vehicles are in no other.
        settings |= {"Analysis": "Second order"} if frame.is_rigid and "moving" not in parts else {}
    elif "frame" in parts and not frame.is_rigid:
        tube = {"I": 7, "J": 14, "G": 11200} if is_us else {"I": 300, "J": 600, "G": 80}
        content["Members"] = [member | tube for member in content["Members"]]
    if "moving" in parts:
        vehicle = {"Vehicle": "HL-93", "Axle factor": 1.33} if is_us else {"Vehicle": "LM1"}
        content["Moving Loads"] = [{"Case": "Traffic", "Path": ", ".join(frame.deck), "Factor": 0.5, **vehicle}]
    if "steel" in parts or "moving" in parts:
        for load in [*content["Loads"], *content.get("Member Loads", [])]:
            load["Case"] = "Dead" if "moving" in parts else "Live"
        factors = (_BRIDGE if "moving" in parts else _BUILDING)[is_us]
        content["Combinations"] = [
            {"Combination": "Factored", "Limit state": "Strength", **factors},
            {"Combination": "In service", "Limit state": "Service", **dict.fromkeys(factors, 1)},
        ]
    return replace(template, content=content, settings=settings)


def _to_be_sized(frame: Frame, is_us: bool) -> Content:
    steel = {"Material": "A500 Gr C"} if is_us else {"Material": "S355", "Finish": "Hot"}
    groups = [_group(frame, *bar) for bar in frame.bars]
    members = zip(frame.bars, groups, strict=True)
    return {
        "Members": [
            {"Member": n, "Start": a, "End": b, "Group": g, **steel} for n, ((a, b), g) in enumerate(members, 1)
        ],
        "Groups": [{"Group": group, "Choose from": _FAMILIES[group][is_us]} for group in dict.fromkeys(groups)],
    }


def _group(frame: Frame, start: str, end: str) -> str:
    is_level = frame.points[start][-1] == frame.points[end][-1]
    if frame.is_rigid:
        return "Beams" if is_level else "Columns"
    return "Chords" if is_level or start[0] == end[0] else "Web"
