"""The placement study's tables. Heads, racks, slots, rounds and spindles count from 1 here."""

from linewright.core.fields import AnyField, Choice, Count, Flag, Number, Text
from linewright.core.schema import Schema, Table
from linewright.core.units import DEGREES, MILLIMETRES
from linewright.studies.placement import settings as s
from linewright.studies.placement.settings import BOTTOM, JOB, MOST_RACKS, MOST_SLOTS, PARAMETERS, REACH, TOP

MOST_PLACEMENTS, MOST_PARTS = 50_000, 5_000


def _position(label: str, about: str, reach: float = REACH, aliases: tuple[str, ...] = ()) -> Number:
    return Number(label, about, unit=MILLIMETRES, least=-reach, most=reach, required=True, aliases=aliases)


REFERENCE = Text(
    "Reference",
    "The placement's name on the board, such as C12.",
    required=True,
    aliases=("Designator", "Ref", "RefDes"),
)
PART = Text(
    "Part",
    "What is placed. Placements of one part share a feeder.",
    required=True,
    aliases=("Part number", "Value"),
)
X = _position("X", "The centre of the part, as in the board file.", 100_000)
Y = _position("Y", "The centre of the part, as in the board file.", 100_000)
ANGLE = Number(
    "Angle",
    "The part's rotation, in degrees.",
    unit=DEGREES,
    least=-3600,
    most=3600,
    required=True,
    aliases=("Rotation",),
)
BOARD_SIDE = Choice(
    "Side",
    "The side of the board that the part is on.",
    options=(TOP, BOTTOM),
    default=TOP,
    aliases=("Layer",),
)
PACKAGE = Text(
    "Package", "The footprint, from which a nozzle and a feeder width are suggested.", aliases=("Footprint",)
)
PLACE = Flag("Place", "No for fiducials and unfitted parts, which stay in the table.", default=True)

NOZZLE = Text(
    "Nozzle", "The type of nozzle that lifts the part.", blank="suggested", aliases=("Nozzle type",)
)
WIDTH = Count(
    "Width",
    "The slots that the part's feeder fills.",
    least=1,
    most=MOST_SLOTS,
    blank="suggested",
    aliases=("Feeder width", "Slots"),
)
MAX_FEEDERS = Count(
    "Max feeders",
    "How many reels of the part may be loaded in the line.",
    least=1,
    most=100,
    default=1,
    aliases=("Reels",),
)
HEADS = Text(
    "Heads",
    'The heads that may place the part, numbered along the line, such as "1, 3".',
    blank="any",
    aliases=("Allowed heads",),
)

HEAD = Count("Head", "The head, numbered along the line.", least=1, most=1_000, required=True)
RACK = Count("Rack", "The head's rack that the feeder is on.", least=1, most=1_000, required=True)
SLOT = Count("Slot", "The first slot that the feeder fills.", least=1, most=10_000, required=True)
LOCKED = Flag("Locked", "Yes for a feeder that must stay where it is.", default=False)

ROUND = Count("Round", "One trip of the head: pick, view and place.", least=1, most=10**6, required=True)
PICK = Count("Pick", "The order within the round.", least=1, most=1_000, blank="idle")
SPINDLE = Count("Spindle", "The spindle, from the head's left.", least=1, most=1_000, required=True)
MOUNTED = Text("Nozzle", "The nozzle that the spindle holds in this round.", required=True)
PICKED = Text("Reference", "The placement that the spindle picks.", blank="idle")
FROM_RACK = Count("From rack", "The rack of the feeder that it is picked from.", least=1, most=1_000)
FROM_SLOT = Count("From slot", "The slot of the feeder that it is picked from.", least=1, most=10_000)

OWNER = Count(
    "Head",
    "The machine's first or second head. Every machine in the line is alike.",
    least=1,
    most=2,
    required=True,
)
_FRAME = "from the centre of the board, as seen from the head's own side."
FIRST_SLOT_X = _position("First slot X", f"The rack's first slot, {_FRAME}")
FIRST_SLOT_Y = _position("First slot Y", f"The rack's first slot, {_FRAME}")
SLOTS = Count("Slots", "How many slots the rack has.", least=1, most=MOST_SLOTS, blank="as the settings")
LENS_X = _position("Lens X", f"The centre of the camera, {_FRAME}")
LENS_Y = _position("Lens Y", f"The centre of the camera, {_FRAME}")
SIZE = Number(
    "Size",
    "How large the camera is drawn. It changes no time.",
    unit=MILLIMETRES,
    least=10,
    most=200,
    default=36.0,
)
FITTED = Flag("Fitted", "No for a head that has no camera, and inspects parts in flight.", default=True)
BANK_X = _position("Bank X", f"The middle of the row of pads, {_FRAME}")
BANK_Y = _position("Bank Y", f"The middle of the row of pads, {_FRAME}")
PITCH = Number(
    "Pitch", "From one pad to the next.", unit=MILLIMETRES, least=1, most=200, blank="as the settings"
)
NOZZLES = Text(
    "Nozzles",
    'The types that the bank holds, such as "N1, N2". Each has a pad for every spindle.',
    blank="all others",
)

PLACEMENTS = Table(
    "Placements",
    "One row for each part on the board, as in the pick-and-place file.",
    (REFERENCE, PART, X, Y, ANGLE, BOARD_SIDE, PACKAGE, PLACE),
    most_rows=MOST_PLACEMENTS,
    defines=REFERENCE,
    example=tuple(
        {
            REFERENCE.name: reference,
            PART.name: part,
            X.name: x,
            Y.name: y,
            ANGLE.name: angle,
            PACKAGE.name: package,
        }
        for reference, part, x, y, angle, package in (
            ("C1", "100 nF", 12.5, 8, 0, "0603"),
            ("C2", "100 nF", 48, 31.5, 90, "0603"),
            ("R1", "10 k", 20, 26, 0, "0603"),
            ("U1", "LM358", 34, 18, 180, "SOIC-8"),
        )
    ),
)
PARTS = Table(
    "Parts",
    "Optional: each part's nozzle and feeder. What is left blank is suggested from the package.",
    (PART, NOZZLE, WIDTH, MAX_FEEDERS, HEADS),
    key=(PART,),
    required=False,
    most_rows=MOST_PLACEMENTS,
    decisions=(NOZZLE, WIDTH, MAX_FEEDERS, HEADS),
    example=tuple(
        {PART.name: part, NOZZLE.name: nozzle, WIDTH.name: width}
        for part, nozzle, width in (("100 nF", "N1", 1), ("10 k", "N1", 1), ("LM358", "N2", 2))
    ),
)
FEEDERS = Table(
    "Feeders",
    "Optional: the feeders loaded now, which plans are compared with.",
    (PART, HEAD, RACK, SLOT, LOCKED),
    required=False,
    most_rows=MOST_PLACEMENTS,
)
SEQUENCE = Table(
    "Sequence",
    "Optional: the program run now, with a row for each spindle in each round. Apply fills it in.",
    (HEAD, ROUND, PICK, PICKED, SPINDLE, MOUNTED, FROM_RACK, FROM_SLOT),
    required=False,
    most_rows=2_000_000,
)
RACKS = Table(
    "Racks",
    "Optional: where the racks are. A head with no row here has those of the settings.",
    (OWNER, FIRST_SLOT_X, FIRST_SLOT_Y, SLOTS),
    required=False,
    most_rows=2 * MOST_RACKS,
)
CAMERAS = Table(
    "Cameras",
    "Optional: where each head's camera is. A head with no row here has that of the settings.",
    (OWNER, LENS_X, LENS_Y, SIZE, FITTED),
    key=(OWNER,),
    required=False,
)
PADS = Table(
    "Pads",
    "Optional: where the banks of nozzle pads are. A head with no row here has one bank with every type.",
    (OWNER, BANK_X, BANK_Y, PITCH, NOZZLES),
    required=False,
    most_rows=100,
)

OVERRIDES: dict[Table, tuple[AnyField, ...]] = {
    RACKS: (s.RACKS_PER_HEAD, s.RACK_GAP, s.RACK_Y),
    CAMERAS: (s.CAMERA, s.CAMERA_Y),
    PADS: (s.PAD_Y,),
}
"""The tables that lay the machine out, with the settings that each replaces."""

SCHEMA = Schema(
    "placement", (*JOB, *PARAMETERS), (PLACEMENTS, PARTS, FEEDERS, SEQUENCE, RACKS, CAMERAS, PADS)
)
