"""The placement study's settings: the job, and one for each parameter of the machine."""

from linewright.core.fields import AnyField, Choice, Count, Flag, Number, Row
from linewright.core.units import MILLIMETRES, MM_PER_SECOND, MM_PER_SECOND_SQUARED, SECONDS

DUAL_HEAD, SINGLE_HEAD = "dual head", "single head"
TOP, BOTTOM = "top", "bottom"
MOST_MACHINES, MOST_SPINDLES, MOST_RACKS, MOST_SLOTS = 20, 24, 8, 250
REACH = 10_000
"""No part of a machine lies further than this many mm from the board."""
_AS_PRESET = "as the preset"


def _count(label: str, about: str, most: int, *aliases: str) -> Count:
    return Count(label, about, least=1, most=most, blank=_AS_PRESET, aliases=aliases)


def _length(label: str, about: str, least: float = -REACH, most: float = REACH) -> Number:
    return Number(label, about, unit=MILLIMETRES, least=least, most=most, blank=_AS_PRESET)


def _speed(axis: str) -> Number:
    about = f"The head's top speed along {axis}."
    return Number(f"Speed {axis}", about, unit=MM_PER_SECOND, least=10, most=1e5, blank=_AS_PRESET)


def _acceleration(axis: str) -> Number:
    about = f"How fast the head speeds up and slows down along {axis}."
    return Number(
        f"Acceleration {axis}", about, unit=MM_PER_SECOND_SQUARED, least=100, most=1e7, blank=_AS_PRESET
    )


def _time(label: str, about: str, alias: str, most: float = 60) -> Number:
    return Number(label, about, unit=SECONDS, most=most, blank=_AS_PRESET, aliases=(alias,))


MACHINE = Choice(
    "Machine",
    "The preset that gives every machine setting left blank.",
    options=(DUAL_HEAD, SINGLE_HEAD),
    default=DUAL_HEAD,
    aliases=("Preset", "Machine type"),
)
MACHINES = Count(
    "Machines", "How many like machines stand in the line.", least=1, most=MOST_MACHINES, default=1
)
SIDE = Choice(
    "Side", "The side of the board to plan. Each is a job of its own.", options=(TOP, BOTTOM), default=TOP
)
MIRROR = Flag(
    "Mirror bottom",
    "Turn the board over, left to right, for its bottom side. Choose no if the file has done so already.",
    default=False,
    aliases=("Mirror", "Mirror bottom side"),
)
KEEP_FEEDERS = Flag(
    "Keep feeders",
    "Keep the feeders loaded now where they are, and optimise only the sequence.",
    default=False,
)

HEADS_PER_MACHINE = _count(
    "Heads per machine", "A second head works from the opposite side.", 2, "Heads a machine", "Heads"
)
SPINDLES = _count("Spindles", "The parts that a head can carry at once.", MOST_SPINDLES, "Spindles per head")
SPINDLE_PITCH = _length("Spindle pitch", "From one spindle to the next.", 1, 200)
SHARED_ROTATION = Flag(
    "Shared rotation", "Whether a head's spindles all turn together, so that a gang pick needs one angle."
)
CAMERA = Flag("Camera", "Whether parts are carried over a camera. With none, they are inspected in flight.")

RACKS_PER_HEAD = _count("Racks per head", "Feeder racks, in a row.", MOST_RACKS, "Racks a head", "Racks")
SLOTS_PER_RACK = _count("Slots per rack", "A wide feeder fills several.", MOST_SLOTS, "Slots a rack", "Slots")
SLOT_PITCH = _length("Slot pitch", "From one slot to the next.", 1, 200)
RACK_GAP = _length("Rack gap", "Between the facing end slots of two racks.", 1)
RACK_Y = _length(
    "Rack Y", "From the centre of the board to the row of racks. The head's own side is negative."
)
CAMERA_Y = _length("Camera Y", "From the centre of the board to the camera.")
PAD_Y = _length("Pad Y", "From the centre of the board to the row of nozzle pads.")
PAD_PITCH = _length("Pad pitch", "From one nozzle pad to the next.", 1, 200)

SPEED_X, SPEED_Y = _speed("X"), _speed("Y")
ACCELERATION_X, ACCELERATION_Y = _acceleration("X"), _acceleration("Y")

PICK_TIME = _time(
    "Pick time", "One stroke down and up at the feeders, however many parts it lifts.", "t_pick"
)
VISION_TIME = _time("Vision time", "One part over the camera.", "t_vision")
PLACE_TIME = _time("Place time", "Setting one part down.", "t_place")
TURN_TIME = _time("Turn time", "A quarter turn of the spindles, with shared rotation.", "t_turn90")
DROP_TIME = _time("Drop time", "Leaving one nozzle on its pad.", "t_drop")
GRAB_TIME = _time("Grab time", "Taking one nozzle from its pad.", "t_grab")
BOARD_TIME = _time("Board time", "Moving the board in and out, and reading its fiducials.", "t_board", 3600)

JOB: tuple[AnyField, ...] = (MACHINE, MACHINES, SIDE, MIRROR, KEEP_FEEDERS)
HEAD: tuple[AnyField, ...] = (HEADS_PER_MACHINE, SPINDLES, SPINDLE_PITCH, SHARED_ROTATION, CAMERA)
LAYOUT: tuple[AnyField, ...] = (
    RACKS_PER_HEAD,
    SLOTS_PER_RACK,
    SLOT_PITCH,
    RACK_GAP,
    RACK_Y,
    CAMERA_Y,
    PAD_Y,
    PAD_PITCH,
)
SPEEDS: tuple[AnyField, ...] = (SPEED_X, SPEED_Y, ACCELERATION_X, ACCELERATION_Y)
TIMES: tuple[AnyField, ...] = (
    PICK_TIME,
    VISION_TIME,
    PLACE_TIME,
    TURN_TIME,
    DROP_TIME,
    GRAB_TIME,
    BOARD_TIME,
)
PARAMETERS = (*HEAD, *LAYOUT, *SPEEDS, *TIMES)

_BY_PRESET: dict[AnyField, tuple[float, float]] = {  # Dual head, then single head.
    HEADS_PER_MACHINE: (2, 1),
    SPINDLES: (4, 6),
    SPINDLE_PITCH: (30, 30),
    SHARED_ROTATION: (True, False),
    CAMERA: (True, False),
    RACKS_PER_HEAD: (2, 2),
    SLOTS_PER_RACK: (32, 40),
    SLOT_PITCH: (15, 15),
    RACK_GAP: (120, 120),
    RACK_Y: (-300, -300),
    CAMERA_Y: (-250, -250),
    PAD_Y: (-200, -200),
    PAD_PITCH: (15, 15),
    SPEED_X: (1400, 1400),
    SPEED_Y: (1200, 1200),
    ACCELERATION_X: (18_000, 18_000),
    ACCELERATION_Y: (15_000, 15_000),
    PICK_TIME: (0.08, 0.08),
    VISION_TIME: (0.05, 0.05),
    PLACE_TIME: (0.5, 0.05),
    TURN_TIME: (0.05, 0.05),
    DROP_TIME: (0.3, 0.9),
    GRAB_TIME: (0.3, 0.75),
    BOARD_TIME: (0, 0),
}


def preset(settings: Row) -> Row:
    """What each machine setting means when it is blank. To say where the camera is implies one."""
    single = MACHINE.if_sound(settings) == SINGLE_HEAD
    values = {setting.name: pair[single] for setting, pair in _BY_PRESET.items()}
    return CAMERA.put(values, True) if CAMERA_Y.name in settings else values


def in_force(settings: Row) -> Row:
    """Every machine setting: the user's where it is sound, and otherwise the preset's."""
    entered = {
        each.name: value for each in (MACHINES, *PARAMETERS) if (value := each.if_sound(settings)) is not None
    }
    return {**preset(settings), **entered}
