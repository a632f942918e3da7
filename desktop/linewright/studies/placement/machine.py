"""A line of like machines. Lengths are in mm and times in s; each head is laid out in its own frame."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

SAME = 1e-6
"""Positions or angles this close are equal."""


class Point(NamedTuple):
    x: float
    y: float


class Axis(NamedTuple):
    speed: float
    acceleration: float

    def time(self, distance: float) -> float:
        """From rest to rest."""
        distance = abs(distance)
        if distance <= self.speed**2 / self.acceleration:
            return 2 * math.sqrt(distance / self.acceleration)
        return distance / self.speed + self.speed / self.acceleration

    def covered(self, distance: float, seconds: float) -> float:
        """How far such a move has gone after so long."""
        whole = self.time(distance)
        if seconds >= whole:
            return distance
        if seconds > whole / 2:  # Slowing down mirrors speeding up.
            return distance - self.covered(distance, whole - seconds)
        speeding = min(seconds, self.speed / self.acceleration)
        return math.copysign(self.acceleration * speeding * (seconds - speeding / 2), distance)


class Rack(NamedTuple):
    """A row of slots along x, the first of them at (x, y)."""

    x: float
    y: float
    slots: int
    pitch: float

    def slot(self, index: int) -> Point:
        return Point(self.x + index * self.pitch, self.y)


class Pad(NamedTuple):
    nozzle: str
    spindle: int
    at: Point


@dataclass(frozen=True)
class Head:
    """Racks, camera and pads are where a spindle must be; ``Machine.over`` gives the head's position.

    There is at least one rack. A nozzle type has a pad for every spindle, or none at all.
    """

    racks: tuple[Rack, ...]
    camera: Point | None
    pads: tuple[Pad, ...]
    is_opposite: bool = False

    @cached_property
    def pad_at(self) -> dict[tuple[str, int], Point]:
        """By nozzle type and spindle."""
        return {(pad.nozzle, pad.spindle): pad.at for pad in self.pads}

    @cached_property
    def nozzles(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(pad.nozzle for pad in self.pads))

    def sees(self, x: float, y: float) -> Point:
        """A point of the board in this head's frame, or the reverse."""
        return Point(-x, -y) if self.is_opposite else Point(x, y)


@dataclass(frozen=True, kw_only=True)
class Machine:
    """``heads`` are those of the whole line, machine by machine."""

    heads: tuple[Head, ...]
    heads_per_machine: int
    spindles: int
    spindle_pitch: float
    axis_x: Axis
    axis_y: Axis
    shared_rotation: bool
    pick_time: float
    vision_time: float
    place_time: float
    quarter_turn_time: float
    drop_time: float
    grab_time: float
    board_time: float

    @property
    def machines(self) -> int:
        return len(self.heads) // self.heads_per_machine

    def heads_of(self, machine: int) -> range:
        return range(machine * self.heads_per_machine, (machine + 1) * self.heads_per_machine)

    def offset(self, spindle: int) -> float:
        """Along x, from the centre of the head."""
        return (spindle - (self.spindles - 1) / 2) * self.spindle_pitch

    def over(self, point: Point, spindle: int) -> Point:
        """Where the head goes to put this spindle over the point."""
        return Point(point.x - self.offset(spindle), point.y)

    def move(self, start: Point, end: Point) -> float:
        """The axes run together."""
        return max(self.axis_x.time(end.x - start.x), self.axis_y.time(end.y - start.y))

    def turn(self, first: float, second: float) -> float:
        """The degrees that the spindles must turn between two picks."""
        arc = abs((second - first + 180) % 360 - 180)
        return arc if self.shared_rotation and arc > SAME else 0.0
