"""Run SimPy models against the wall clock, with play, pause, step, restart and speed."""

import math
import time
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QSlider, QWidget

from linewright.flow.floor import Floor, Move
from linewright.ui.icons import set_icon
from linewright.ui.widgets.parts import action, label, row, tool_button

SPEEDS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 30, 60, 120, 300, 600, 1800, 3600, 7200, 18_000, 36_000, 86_400)
"""Simulated seconds a second."""

_FRAME_MS = 20
_LONGEST_FRAME_S = 0.1
_EVENTS_A_FRAME = 600
"""More would make the window stutter, so beyond this the simulation falls behind the chosen speed."""
_PARTS_SKIPPED, _EVENTS_SKIPPED = 200, 8_000
_TRAVEL_S = 0.3


class Travelling(NamedTuple):
    move: Move
    along: float


class Player(QWidget):
    """Its floors share one clock. ``ticked`` asks for a redraw."""

    ticked = Signal()

    def __init__(self, make_floors: Callable[[], Sequence[Floor]]) -> None:
        super().__init__()
        self.floors: Sequence[Floor] = ()
        self.is_playing = False
        self._make_floors = make_floors
        self._set_off: list[dict[Move, float]] = []
        self._last_frame = 0.0
        self._has_own_speed = False
        self._seconds_a_part = 1.0
        self._timer = QTimer(self, interval=_FRAME_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._tick)
        self.toggle = action(self, "Play", self._toggle, "Ctrl+Space", "play")
        self.toggle.setToolTip("Play or pause (Ctrl+Space)")
        self.step_action = action(self, "Step to the next event", self.step, "Ctrl+.", "step")
        self.restart_action = action(self, "Restart", self.restart, "Ctrl+,", "restart")
        self.speed = QSlider(Qt.Orientation.Horizontal)
        self.speed.setMaximum(len(SPEEDS) - 1)
        self.speed.setPageStep(1)
        self.speed.setValue(SPEEDS.index(60))
        self.speed.setAccessibleName("Speed")
        self.speed.setFixedWidth(90)
        self.speed.valueChanged.connect(self._show_state)
        self.speed.actionTriggered.connect(self._keep_speed)
        self._speed_label, self.clock = label(role="muted"), label()
        self._speed_label.setMinimumWidth(self.fontMetrics().horizontalAdvance("×86,400"))
        self.clock.setFixedWidth(self.fontMetrics().horizontalAdvance("Day 000, 00:00:00"))
        play = tool_button(self.toggle, with_text=True)
        play.setMinimumWidth(80)
        buttons = play, tool_button(self.step_action), tool_button(self.restart_action)
        self.setLayout(
            row(
                *buttons,
                8,
                label("Speed", "muted"),
                4,
                self.speed,
                4,
                self._speed_label,
                self.clock,
                spacing=2,
            )
        )
        self._show_state()

    @property
    def seconds(self) -> float:
        return self.floors[0].clock.now if self.floors else 0.0

    def suit_speed_to(self, seconds_a_part: float) -> None:
        """About a part a second, unless the user has chosen a speed."""
        self._seconds_a_part = seconds_a_part
        if not self._has_own_speed:
            self.speed.setValue(
                min(range(len(SPEEDS)), key=lambda i: abs(math.log(SPEEDS[i] / seconds_a_part)))
            )

    def travelling(self, floor: int) -> list[Travelling]:
        now = time.perf_counter()
        return [
            Travelling(move, min(1, (now - began) / _TRAVEL_S))
            for move, began in self._set_off[floor].items()
        ]

    def play(self) -> None:
        self.is_playing = self._load()
        self._wake()

    def play_from_mid_shift(self) -> None:
        """An empty line shows little, so skip a few hundred parts ahead."""
        if self._load() and self.seconds == 0:
            self._advance(_PARTS_SKIPPED * self._seconds_a_part, _EVENTS_SKIPPED)
        self.play()

    def pause(self) -> None:
        self.is_playing = False
        self._show_state()

    def step(self) -> None:
        self.is_playing = False
        if self._load():
            for floor in self.floors:
                floor.advance(self.seconds)
            self._advance(min(floor.clock.peek() for floor in self.floors))
        self._wake()

    def restart(self) -> None:
        """Back to an empty line, with the data as it now is."""
        self.floors = ()
        self.is_playing = self.is_playing and self._load()
        self._wake()

    def hideEvent(self, event: object) -> None:
        self._timer.stop()

    def showEvent(self, event: object) -> None:
        self._wake()

    def _toggle(self) -> None:
        (self.pause if self.is_playing else self.play)()

    def _keep_speed(self) -> None:
        self._has_own_speed = True

    def _load(self) -> bool:
        if not self.floors:
            self.floors = self._make_floors()
            self._set_off = [{} for _ in self.floors]
        return bool(self.floors)

    def _wake(self) -> None:
        self._last_frame = time.perf_counter()
        if self.isVisible():
            self._timer.start()
        self._show_state()
        self.ticked.emit()

    def _tick(self) -> None:
        now = time.perf_counter()
        elapsed, self._last_frame = min(now - self._last_frame, _LONGEST_FRAME_S), now
        self._set_off = [
            {m: began for m, began in moves.items() if now - began < _TRAVEL_S} for moves in self._set_off
        ]
        if self.is_playing:
            self._advance(self.seconds + elapsed * SPEEDS[self.speed.value()])
        elif not any(self._set_off):
            self._timer.stop()
        self._show_clock()
        self.ticked.emit()

    def _advance(self, until_s: float, most_events: int = _EVENTS_A_FRAME) -> None:
        leader, *others = self.floors
        leader.advance(until_s, most_events)
        for floor in others:
            floor.advance(leader.clock.now)
        for floor, set_off in zip(self.floors, self._set_off, strict=True):
            while floor.moves:
                set_off.setdefault(floor.moves.pop(), time.perf_counter())

    def _show_state(self) -> None:
        self.toggle.setText("Pause" if self.is_playing else "Play")
        set_icon(self.toggle, "pause" if self.is_playing else "play", "accent")
        self._speed_label.setText(f"×{SPEEDS[self.speed.value()]:,g}")
        self._show_clock()

    def _show_clock(self) -> None:
        day, seconds = divmod(int(self.seconds), 86_400)
        self.clock.setText(f"Day {day + 1}, {seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}")
