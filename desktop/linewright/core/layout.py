"""Where the shapes of a line go on the canvas."""

import math
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from linewright.core.drawing import Drawing, Shape
from linewright.core.fields import Text

STATION_SHAPE, BUFFER_SHAPE = "station", "buffer"
GRID = 20
PITCH = 240
"""From one station to the next, with room for a buffer between."""
ROW_PITCH = 160


def snapped(coordinate: float) -> float:
    return GRID * round(coordinate / GRID)


def matched(shapes: Sequence[Shape], key: Text, names: Sequence[str | None]) -> list[Shape | None]:
    """The shape for each name in a table: the one so named or, after a renaming, the one in its place."""
    found: list[Shape | None] = [None] * len(names)
    changes = SequenceMatcher(None, [key.get(shape.values) for shape in shapes], names, autojunk=False)
    for _, first_shape, end_shape, first_name, end_name in changes.get_opcodes():
        for shape, index in zip(shapes[first_shape:end_shape], range(first_name, end_name), strict=False):
            found[index] = shape
    return found


def tidied(drawing: Drawing, order: Sequence[Shape] | None = None) -> Drawing:
    """The shapes in rows that read like text and fill a wide screen."""
    order = order or [shape for chain in drawing.chains() for shape in chain]
    stations = sum(shape.kind == STATION_SHAPE for shape in order)
    rows = 1 if stations <= 5 else round(math.sqrt(stations / 1.8))
    row_length = 2 * math.ceil(stations / rows) or 2
    placed = []
    slot = -1  # Stations take the even slots, and buffers the odd ones.
    for shape in order:
        slot += 1 if (slot % 2 == 1) == (shape.kind == STATION_SHAPE) else 2
        row, column = divmod(slot, row_length)
        placed.append(replace(shape, x=column * PITCH / 2, y=row * ROW_PITCH))
    return drawing.with_shapes(placed)


def with_room_for(drawing: Drawing, shape_id: int) -> Drawing:
    """Push a newly linked shape, and those after it in its row, to the right until none is crowded."""
    previous = next((drawing.by_id[feeder] for feeder in drawing.before[shape_id]), None)
    current: int | None = shape_id
    pushed: dict[int, Shape] = {}
    while current is not None and current not in pushed:
        shape = drawing.by_id[current]
        if previous is not None:
            least_x = previous.x + (PITCH if previous.kind == shape.kind == STATION_SHAPE else PITCH / 2)
            if abs(shape.y - previous.y) < ROW_PITCH / 2 and previous.x - 2 * PITCH < shape.x < least_x:
                shape = replace(shape, x=least_x)
            elif current != shape_id:
                break
        pushed[current] = previous = shape
        current = next(iter(drawing.after[current]), None)
    return drawing.with_shapes(pushed.values())
