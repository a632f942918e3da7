"""The Result tab: any study's report, as figures, charts and tables."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QScrollArea, QWidget

from linewright.core.report import Figure, Listing, Report
from linewright.core.result import Result
from linewright.ui.widgets.listing import ListingChart, listing_table
from linewright.ui.widgets.parts import STRETCH, column, label, panel, row
from linewright.ui.workspace import Workspace

_FIGURES_A_ROW = 4


class ResultTab(QScrollArea):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(widgetResizable=True)
        self._workspace = workspace
        self._shown: Result[Any] | None = None
        self._show_nothing()
        workspace.state_changed.connect(self._refresh)

    def showEvent(self, event: Any) -> None:
        self._refresh()

    def _refresh(self) -> None:
        result = self._workspace.result
        if (
            result is not self._shown and self.isVisible()
        ):  # Built when seen, to keep the end of a solve smooth.
            self._shown = result
            if result is None or result.plan is None:
                self._show_nothing()
            else:
                self.setWidget(_page(result.report))

    def _show_nothing(self) -> None:
        hint = label("The figures, the plan and its charts appear here after a solve.", "muted")
        hint.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.setWidget(hint)


def _page(report: Report) -> QWidget:
    figures = QGridLayout()
    figures.setSpacing(8)
    for index, figure in enumerate(report.figures):
        figures.addWidget(_tile(figure), *divmod(index, _FIGURES_A_ROW))
        figures.setColumnStretch(index % _FIGURES_A_ROW, 1)
    warnings = (label(warning, "warning", wrap=True) for warning in report.warnings)
    cards = (_card(listing) for listing in report.listings if listing.rows)
    notes = (label(note, "muted", wrap=True) for note in report.notes)
    method = label("Method and assumptions", "section")
    return panel(column(*warnings, figures, *cards, 4, method, *notes, STRETCH, margins=12, spacing=8))


def _tile(figure: Figure) -> QWidget:
    amount, plus_minus, interval = figure.text.partition(" ± ")
    beside = label(f"{plus_minus}{interval} {figure.unit}".strip(), "muted")
    beside.setAlignment(Qt.AlignmentFlag.AlignBottom)
    beside.setContentsMargins(0, 0, 0, 1)
    value = label(amount, "figure", wrap=isinstance(figure.value, str))
    line = row(value) if isinstance(figure.value, str) else row(value, beside, STRETCH)
    return panel(column(label(figure.label, "muted"), line, margins=(12, 8, 8, 8), spacing=2), "card")


def _card(listing: Listing) -> QWidget:
    layout = column(label(listing.title, "heading"), margins=12, spacing=8)
    card = panel(layout, "card")
    if listing.chart:
        layout.addWidget(ListingChart(listing, listing.chart))
    layout.addWidget(listing_table(listing, card))
    if listing.note:
        layout.addWidget(label(listing.note, "muted", wrap=True))
    return card
