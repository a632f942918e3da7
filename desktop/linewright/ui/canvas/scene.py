"""How a study wants its drawing to look at this moment. The canvas knows nothing more of it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from linewright.core.drawing import Link
from linewright.core.errors import Fault
from linewright.flow.machine import State


class MachineLook(NamedTuple):
    """A machine at rest has no state. ``is_new`` marks one that a plan adds."""

    state: State | None = None
    progress: float = 0.0
    is_new: bool = False


@dataclass(frozen=True, slots=True)
class StationLook:
    """``queue`` counts what waits in front of it, where no buffer does. ``more`` is for its tooltip."""

    name: str
    detail: str
    machines: Sequence[MachineLook]
    badge: str = ""
    queue: int = 0
    more: str = ""
    is_strained: bool = False


@dataclass(frozen=True, slots=True)
class BufferLook:
    places: int
    caption: str
    level: int = 0
    is_changed: bool = False
    note: str = ""


class Token(NamedTuple):
    """A part on its way along a link. None at an end of the link is the world outside."""

    link: tuple[int | None, int | None]
    along: float
    is_returning: bool = False


@dataclass(frozen=True)
class Scene:
    """``on_links`` are buffers that a plan puts where none is drawn."""

    looks: Mapping[int, StationLook | BufferLook] = field(default_factory=dict)
    on_links: Mapping[Link, BufferLook] = field(default_factory=dict)
    marks: Mapping[int, Fault] = field(default_factory=dict)
    tokens: Sequence[Token] = ()
    caption: str = ""
    key: Sequence[State] = ()
    link_labels: Mapping[Link, str] = field(default_factory=dict)
    link_tones: Mapping[Link, str] = field(default_factory=dict)
    link_key: Sequence[tuple[str, str]] = ()
    """Names, each with the colour of its links."""
