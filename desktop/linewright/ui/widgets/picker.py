"""A drop-down list with a caption, whose choices stand for values."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtWidgets import QComboBox, QWidget

from linewright.ui.widgets.parts import label, row

_LONGEST_TEXT = 60


class Picker(QWidget):
    """``on_choice`` is called only when the user chooses."""

    def __init__(
        self,
        caption: str,
        choices: Sequence[tuple[str, Any]] = (),
        on_choice: Callable[[Any], object] = lambda value: None,
        *,
        captioned: bool = True,
    ) -> None:
        super().__init__()
        self._on_choice = on_choice
        self._choices: list[tuple[str, Any]] = []
        self.box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.box.setAccessibleName(caption)
        self.box.activated.connect(self._chosen)
        self.setLayout(row(*([label(caption, "muted")] if captioned else []), self.box))
        self.offer(choices)

    @property
    def value(self) -> Any:
        return self._choices[self.box.currentIndex()][1] if self._choices else None

    @value.setter
    def value(self, value: Any) -> None:
        values = [each for _, each in self._choices]
        self.box.setCurrentIndex(values.index(value) if value in values else 0)

    def offer(self, choices: Sequence[tuple[str, Any]], value: Any = None) -> None:
        if list(choices) != self._choices:
            self._choices = list(choices)
            self.box.clear()
            self.box.addItems([text[:_LONGEST_TEXT] for text, _ in choices])
        self.value = value

    def choose(self, value: Any) -> None:
        """As the user would."""
        self.value = value
        self._chosen()

    def _chosen(self) -> None:
        self._on_choice(self.value)
