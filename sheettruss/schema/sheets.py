"""What each sheet, column and setting is. The reader, the template and the reference page all come from here."""

from dataclasses import dataclass, replace
from typing import Literal

from sheettruss.model.section import CODES
from sheettruss.model.units import Kind
from sheettruss.model.vehicles import BUILT_IN


@dataclass(frozen=True)
class Column:
    name: str
    holds: Kind | Literal["id", "word"]
    help: str
    required: bool = False
    everyday: bool = False  # one of the few that everyone needs
    family: str = ""  # siblings, which lend each other their unit
    positive: bool = False
    choices: tuple[str, ...] = ()
    refers_to: str = ""  # the sheet whose ids it holds
    axis: str = ""
    part: str = ""  # the feature that it belongs to; a template has it only if it is for that


@dataclass(frozen=True, eq=False)
class Sheet:
    name: str
    help: str
    columns: tuple[Column, ...]
    part: str = ""

    @property
    def key(self) -> str:
        return self.columns[0].name

    @property
    def plainest(self) -> list[str]:
        """The columns that a plane truss has."""
        return [own.name for own in self.columns if own.everyday and own.axis != "z" and not own.part]

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


def _per_axis(column: Column) -> list[Column]:
    """Three columns, with the axis in place of {x} or {X}."""
    return [
        replace(
            column,
            name=column.name.format(x=axis, X=axis.upper()),
            help=column.help.format(X=axis.upper()),
            axis=axis,
            family=column.family or column.name,
        )
        for axis in "xyz"
    ]


def _key(name: str, help: str, refers_to: str = "") -> Column:
    return Column(name, "id", help, required=True, everyday=True, refers_to=refers_to)


def _property(name: str, kind: Kind, help: str, family: str = "") -> Column:
    return Column(name, kind, help, positive=True, family=family)


def _for(part: str, *columns: Column) -> list[Column]:
    return [replace(column, part=part) for column in columns]


ENDS = ("Pinned", "Hinge at end", "Hinge at start", "Rigid")  # 1 for a rigid start, and 2 for a rigid end
LOAD_AXES = ("Global", "Projected", "Local")
_I_MAJOR = _property("I major", Kind.SECOND_MOMENT, "For bending in the member's x–y plane. Blank is I.", "inertia")
_J = _property("J", Kind.SECOND_MOMENT, "Torsion constant, for a frame in space.", "inertia")
_G = _property("G", Kind.STRESS, "Shear modulus, for a frame in space.")
_E = replace(_property("E", Kind.STRESS, "Young's modulus."), everyday=True)
_A = replace(_property("A", Kind.AREA, "Area of the cross-section."), everyday=True)
_I = _property(
    "I", Kind.SECOND_MOMENT, "Second moment of area about the weaker axis: for buckling, and bending in x–z.", "inertia"
)
_DIAMETER = _property("Diameter", Kind.LENGTH, "Diameter of a round bar, instead of A.", "shape")
_ALPHA = Column("Alpha", Kind.EXPANSION, "Coefficient of thermal expansion, for Temperature on Member Loads.")
_WEIGHT = Column("Unit weight", Kind.WEIGHT_PER_VOLUME, "Weight per volume, for self-weight.")
_YIELD = _property("Yield", Kind.STRESS, "Yield or allowable stress, for the yield check.")
_FINISH = Column("Finish", "word", "How a hollow section was made. Blank is Cold.", choices=("Cold", "Hot"))
_CASE = Column("Case", "id", "Name of the load case, such as Dead. Name one on every row, or on none.")

NODES = Sheet(
    "Nodes",
    "The joints and where they are.",
    (
        _key("Node", "A name or number of your choice, such as 1 or A."),
        Column("X", Kind.LENGTH, "X coordinate.", required=True, everyday=True, family="point", axis="x"),
        Column(
            "Y",
            Kind.LENGTH,
            "Y coordinate. Blank for a chain of bars.",
            everyday=True,
            family="point",
            axis="y",
        ),
        Column(
            "Z",
            Kind.LENGTH,
            "Z coordinate. Blank for a plane truss.",
            everyday=True,
            family="point",
            axis="z",
        ),
        Column("Mass", Kind.FORCE, "A point mass, for Modes. It has no weight in any load case.", part="modes"),
    ),
)
MEMBERS = Sheet(
    "Members",
    "The bars, each from one node to another.",
    (
        _key("Member", "A name or number of your choice."),
        _key("Start", "The node at one end.", "Nodes"),
        _key("End", "The node at the other end.", "Nodes"),
        _E,
        _A,
        _DIAMETER,
        _property("k", Kind.FORCE_PER_LENGTH, "Stiffness of an axial spring, instead of E and A."),
        Column(
            "Material",
            "id",
            "A row of Materials, or a grade such as S355 or A992. A value typed on this row wins.",
            refers_to="Materials",
        ),
        Column(
            "Section",
            "id",
            "A row of Sections, or a name such as IPE 300 or W14x90. A value typed on this row wins.",
            refers_to="Sections",
        ),
        _ALPHA,
        _WEIGHT,
        _YIELD,
        _I,
        *_for(
            "frame",
            Column("Ends", "word", "How it is joined. Blank follows Joints on Settings.", everyday=True, choices=ENDS),
            _I_MAJOR,
            Column("Roll", Kind.ANGLE, "Turns the section about the member's axis, right-handed."),
        ),
        *_for("space frame", _J, _G),
        _property("Length factor", Kind.NUMBER, "Buckling length over length. Blank is 1."),
        Column(
            "Behaviour",
            "word",
            "For a cable or a strut that can lift off. Blank acts both ways.",
            choices=("Tension only", "Compression only"),
        ),
        Column("Group", "id", "A name shared by members that are sized together.", part="sizing"),
        *_for(
            "steel",
            _FINISH,
            *(
                Column(
                    f"Buckling length {axis}",
                    Kind.LENGTH,
                    f"For buckling about the {axis} axis. Blank is Length factor × length; 0 is held throughout.",
                    family="along",
                )
                for axis in ("major", "minor")
            ),
            Column(
                "Unbraced length",
                Kind.LENGTH,
                "Between braces of the compression flange. Blank is the length; 0 is held throughout.",
                family="along",
            ),
            _property("Net area", Kind.AREA, "The effective net area in tension. Blank is the gross area."),
        ),
    ),
)
SUPPORTS = Sheet(
    "Supports",
    "The nodes that are held, and along which axes.",
    (
        _key("Node", "The node that is supported.", "Nodes"),
        *_per_axis(
            Column(
                "Fix {X}",
                "word",
                "Fixed holds the node along {X}. Blank is free.",
                everyday=True,
                choices=("Fixed", "Free"),
            )
        ),
        Column(
            "Type",
            "word",
            "Instead of the Fix columns. Pin cannot move; Fixed cannot turn either; Roller is held vertically only.",
            choices=("Pin", "Roller", "Fixed"),
        ),
        *_for(
            "turn",
            *_per_axis(
                Column(
                    "Fix R{x}",
                    "word",
                    "Fixed stops the node turning about {X}.",
                    everyday=True,
                    choices=("Fixed", "Free"),
                )
            ),
            *_per_axis(Column("Kr{x}", Kind.MOMENT, "Stiffness of a spring about {X}: the moment for one radian.")),
        ),
        Column("Angle", Kind.ANGLE, "Turns this row's axes anticlockwise about Z, for an inclined support."),
        *_per_axis(Column("K{x}", Kind.FORCE_PER_LENGTH, "Stiffness of a spring to the ground along {X}.")),
        *_per_axis(
            Column("D{x}", Kind.LENGTH, "Prescribed displacement along {X}. Implies Fixed.", family="settlement")
        ),
        replace(_CASE, help="The load case in which this row's displacement acts. The support holds in all."),
    ),
)
LOADS = Sheet(
    "Loads",
    "Forces on nodes. Rows for one node add up.",
    (
        _key("Node", "The node that is loaded.", "Nodes"),
        *_per_axis(
            Column(
                "F{x}",
                Kind.FORCE,
                "Force along +{X}. The opposite way is negative.",
                everyday=True,
                family="force",
            )
        ),
        *_for("turn", *_per_axis(Column("M{x}", Kind.MOMENT, "Moment about +{X}, right-handed.", everyday=True))),
        Column("Magnitude", Kind.FORCE, "Size of a force that is given by its Angle.", family="force"),
        Column("Angle", Kind.ANGLE, "Direction of Magnitude, anticlockwise from +X: 270 is along −Y."),
        _CASE,
    ),
)
MEMBER_LOADS = Sheet(
    "Member Loads",
    "Temperature, misfit and loads along members.",
    (
        _key("Member", "The member that is loaded.", "Members"),
        Column("Temperature", Kind.TEMPERATURE, "Rise in temperature. The member needs an Alpha.", everyday=True),
        Column("Misfit", Kind.LENGTH, "By how much it was made too long. Negative pretensions it.", everyday=True),
        Column("Axial", Kind.FORCE_PER_LENGTH, "Traction per length, from Start towards End.", family="spread"),
        *_per_axis(
            Column(
                "W{x}",
                Kind.FORCE_PER_LENGTH,
                "Load per member length along +{X}.",
                family="spread",
            )
        ),
        *_for(
            "frame",
            *_per_axis(
                Column(
                    "W{x} end",
                    Kind.FORCE_PER_LENGTH,
                    "What the load along {X} has changed to at To. Blank is uniform.",
                    family="spread",
                )
            ),
            Column("From", Kind.LENGTH, "Distance from Start at which W begins. Blank is 0.", family="along"),
            Column(
                "To", Kind.LENGTH, "Distance from Start at which W stops. Blank is the whole length.", family="along"
            ),
            *_per_axis(Column("P{x}", Kind.FORCE, "Point load along +{X}.", family="force")),
            Column("At", Kind.LENGTH, "Distance of the point load from Start.", family="along"),
            Column(
                "Axes",
                "word",
                "Blank is Global. Projected is per length across the load, as snow is. Local is the member's own.",
                choices=LOAD_AXES,
            ),
        ),
        _CASE,
    ),
)
MATERIALS = Sheet(
    "Materials",
    "Materials that members can name.",
    (
        _key("Material", "A name of your choice, such as S355."),
        _E,
        _ALPHA,
        _WEIGHT,
        Column("Density", Kind.WEIGHT_PER_VOLUME, "Mass per volume, instead of Unit weight. Needs its unit."),
        _YIELD,
        *_for("steel", _property("Ultimate", Kind.STRESS, "Tensile strength, for rupture at the net area.")),
        *_for("space frame", _G, Column("Poisson", Kind.NUMBER, "Poisson's ratio, instead of G.")),
    ),
)
SECTIONS = Sheet(
    "Sections",
    "Cross-sections that members can name.",
    (
        _key("Section", "A name of your choice, such as CHS 60x4."),
        replace(_A, help="Area. Blank works it out from the shape."),
        replace(_I, help="Second moment of area about the weaker axis. Blank works it out from the shape."),
        *_for("frame", replace(_I_MAJOR, help="For bending in the x–y plane. Blank is I, or follows the shape.")),
        *_for("space frame", replace(_J, help="Torsion constant. Blank works it out from the shape.")),
        replace(_DIAMETER, help="Outer diameter of a round bar or a tube."),
        _property("Thickness", Kind.LENGTH, "Wall of a round or rectangular tube. Blank is solid.", "shape"),
        _property("Width", Kind.LENGTH, "Outer width of a rectangle.", "shape"),
        _property("Height", Kind.LENGTH, "Outer height of a rectangle, along the member's y.", "shape"),
        *_for("steel", _FINISH),
    ),
)
COMBINATIONS = Sheet(
    "Combinations",
    "Factored sums of load cases: one column for each case, headed by its name.",
    (
        _key(
            "Combination",
            "A name of your choice. Head each further column with a load case, and type its factors.",
        ),
        Column(
            "Limit state",
            "word",
            "Strength is for the member checks, and Service for the deflection limits. Blank is for both.",
            choices=("Strength", "Service"),
            part="steel",
        ),
    ),
)
GROUPS = Sheet(
    "Groups",
    "Groups of members to be given the lightest section that passes.",
    (
        _key("Group", "As on Members."),
        _key("Choose from", "A family such as CHS or W12, names with semicolons, or Sections for that sheet's rows."),
    ),
    part="sizing",
)
MOVING_LOADS = Sheet(
    "Moving Loads",
    "Vehicles that cross the structure. Rows of one case add up, each at its worst.",
    (
        _key("Case", "A name of your choice, such as Truck."),
        _key("Vehicle", f"A name on Vehicles, or one of {', '.join(BUILT_IN)}."),
        _key("Path", "The deck's nodes in order, such as 1, 2, 3."),
        Column("Factor", Kind.NUMBER, "On the whole vehicle: for lanes, or the share of one truss. Blank is 1."),
        Column("Axle factor", Kind.NUMBER, "On the axles alone, for a dynamic allowance. Blank is 1."),
    ),
    part="moving",
)
VEHICLES = Sheet(
    "Vehicles",
    "Vehicles of your own: a row for each axle, and one for a lane load.",
    (
        _key("Vehicle", "A name of your choice, on each of its rows."),
        Column("Load", Kind.FORCE, "Of an axle. It acts downwards.", everyday=True, family="force"),
        Column("Position", Kind.LENGTH, "Its distance behind the first axle.", everyday=True, family="along"),
        Column("Lane load", Kind.FORCE_PER_LENGTH, "Laid only where it makes things worse.", family="spread"),
    ),
    part="moving",
)
SETTINGS = Sheet(
    "Settings",
    "Title, units of the results, self-weight and limits.",
    (_key("Setting", "The name of the setting."), _key("Value", "Blank keeps the default.")),
)
SHEETS = (
    NODES,
    MEMBERS,
    SUPPORTS,
    LOADS,
    MEMBER_LOADS,
    MATERIALS,
    SECTIONS,
    COMBINATIONS,
    GROUPS,
    MOVING_LOADS,
    VEHICLES,
    SETTINGS,
)

FACTOR = Column("Factor", Kind.NUMBER, "The factor on the load case that heads the column. Blank is 0.")

_LIMIT = _property("Deflection limit {X}", Kind.LENGTH, "The same, along {X} alone.", "settlement")

# The rows of Settings.
OPTIONS = (
    Column("Title", "word", "Printed at the top of the results."),
    Column(
        "Length unit",
        "word",
        "For results, and for headers without a unit. Blank follows Nodes.",
        choices=("m", "cm", "mm", "ft", "in"),
    ),
    Column(
        "Force unit",
        "word",
        "For results, and for headers without a unit. Blank follows Loads.",
        choices=("N", "kN", "MN", "lbf", "kip"),
    ),
    Column(
        "Displacement unit",
        "word",
        "Likewise. Blank gives results in mm, or in.",
        choices=("mm", "cm", "m", "in", "ft"),
    ),
    Column(
        "Stress unit",
        "word",
        "Likewise. Blank gives results in MPa, or ksi.",
        choices=("Pa", "kPa", "MPa", "GPa", "psi", "ksi"),
    ),
    Column(
        "Vertical axis",
        "word",
        "For rollers and self-weight. Blank is Y in a plane, Z in space.",
        choices=("X", "Y", "Z"),
    ),
    Column("Joints", "word", "For members whose Ends is blank. Blank is Pinned.", choices=("Pinned", "Rigid")),
    Column("Self-weight case", "id", "The load case that takes the members' weight. Blank leaves it out."),
    Column("Safety factor", Kind.NUMBER, "Multiplies the forces in the member checks. Blank is 1.", positive=True),
    replace(_LIMIT, name="Deflection limit", help="The most that any node or beam may move, such as 20 mm or L/360."),
    *_for("steel", *_per_axis(_LIMIT)),
    Column("Design code", "word", "Checks steel members to that code. Blank keeps the elastic checks.", choices=CODES),
    *_for(
        "steel",
        *(
            _property(f"Gamma M{index}", Kind.NUMBER, f"EN 1993's partial factor for {what}. Blank is {usual}.")
            for index, (what, usual) in enumerate((("cross-sections", 1.0), ("buckling", 1.0), ("rupture", 1.25)))
        ),
    ),
    Column(
        "Analysis",
        "word",
        "Blank is Linear. Large displacement is for pinned members only.",
        choices=("Linear", "Second order", "Large displacement"),
    ),
    Column("Buckling", Kind.NUMBER, "How many buckling factors to find for each case and combination."),
    Column("Modes", Kind.NUMBER, "How many natural frequencies to find."),
    Column("Mass case", "id", "A case or combination whose downward loads count as mass, beside the members' own."),
    Column(
        "Steps",
        "word",
        "Whether to add the worked solution. Blank adds it to small models.",
        choices=("Yes", "No"),
    ),
    Column("View", "word", "Yes also writes a page in which to turn and zoom the model.", choices=("Yes", "No")),
)

# The template's own sheets, which hold no input.
GUIDE, PREVIEW, PREVIEW_DATA, LISTS = "Guide", "Preview", "Preview data", "Dropdowns"

# Columns that the template lacks, but that other people's layouts have.
DIRECTION = Column("Direction", "word", "The axis of this row, where there is one row for each direction.")
VALUE = Column("Value", Kind.LENGTH, "The displacement along Direction.", family="settlement")
FLAG = Column("Fix", "word", "Whether Direction is held.")
MOVES = tuple(_per_axis(Column("U{x}", Kind.LENGTH, "0 for held along {X}, blank for free.", family="settlement")))
RESTRAINTS = tuple(_per_axis(Column("R{x}", "word", "Held along {X}; or about it, beside other columns for that.")))
ROTATION = Column("Rotation", "word", "Whether the rotation about Z is held.")
RIGIDITY = _property("EA", Kind.FORCE, "E times A, instead of either or both.")
UPRIGHT = (
    Column("Fh", Kind.FORCE, "Force along +X.", family="force"),
    Column("Fv", Kind.FORCE, "Force up the vertical axis.", family="force"),
)
MOMENT = Column("Moment", Kind.MOMENT, "About the normal of a plane frame.")

_PROPERTIES = (
    *{c.name: c for s in (MEMBERS, MATERIALS, SECTIONS) for c in s.columns if c.holds != "id"}.values(),
    RIGIDITY,
)
PROPERTIES = Sheet(
    "Properties",
    "E, A and the like, on a sheet keyed by member.",
    (MEMBER_LOADS["Member"], MEMBERS["Material"], MEMBERS["Section"], *_PROPERTIES),
)
COMMON = Sheet("Common", "E, A and the like, given once for all members.", PROPERTIES.columns)
ALSO_READ: dict[str, tuple[Column, ...]] = {
    "Members": _PROPERTIES,
    "Materials": _PROPERTIES,
    "Sections": _PROPERTIES,
    "Supports": (DIRECTION, VALUE, FLAG, *MOVES, *RESTRAINTS, ROTATION),
    "Loads": (DIRECTION, MOMENT, *UPRIGHT),
    "Member Loads": (MOMENT,),
}
