"""The inspector's form for the shapes selected on a canvas. An edit goes to all of them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from PySide6.QtWidgets import QWidget

from linewright.core.drawing import Shape
from linewright.core.errors import Fault
from linewright.core.fields import AnyField, Text, Value
from linewright.core.numerals import counted
from linewright.ui.canvas.canvas import Canvas
from linewright.ui.widgets.form import Form
from linewright.ui.widgets.parts import column, label


class ShapePanel(QWidget):
    def __init__(
        self,
        canvas: Canvas,
        fields: Mapping[str, Sequence[AnyField]],
        faults_of: Callable[[Shape], Sequence[Fault]],
    ) -> None:
        super().__init__()
        self._canvas, self._faults_of = canvas, faults_of
        self.forms = {kind: Form(own) for kind, own in fields.items()}
        self._titles = {kind: label(role="section") for kind in fields}
        self._nothing = (
            label("Selection", "section"),
            label("Click a shape on the canvas to edit it.", "muted", wrap=True),
        )
        forms = (part for kind in fields for part in (self._titles[kind], self.forms[kind]))
        self.setLayout(column(*self._nothing, *forms, margins=(0, 0, 0, 10), spacing=8))
        for form in self.forms.values():
            form.edited.connect(self._edit)
        canvas.selection_changed.connect(self.refresh)
        canvas.opened.connect(self.go_to)

    def go_to(self, field: str | None = None) -> None:
        if shapes := self._canvas.selected_shapes:
            self.forms[shapes[0].kind].go_to(field)

    def refresh(self) -> None:
        for widget in self._nothing:
            widget.setVisible(not self._canvas.selection)
        for kind, form in self.forms.items():
            shapes = self._selected(kind)
            self._titles[kind].setText((kind if len(shapes) == 1 else counted(len(shapes), kind)).upper())
            self._titles[kind].setVisible(bool(shapes))
            form.setVisible(bool(shapes))
            if shapes:
                faults = {
                    fault.place.field or "": fault for shape in shapes for fault in self._faults_of(shape)
                }
                form.show_rows([shape.values for shape in shapes], faults)
                for editor in form.editors.values():  # Two stations cannot share a name.
                    editor.widget.setEnabled(len(shapes) == 1 or not isinstance(editor.field, Text))

    def _selected(self, kind: str) -> list[Shape]:
        return [shape for shape in self._canvas.selected_shapes if shape.kind == kind]

    def _edit(self, field: AnyField, value: Value | None) -> None:
        kind = next(kind for kind, form in self.forms.items() if field.name in form.editors)
        edited = (replace(shape, values=field.put(shape.values, value)) for shape in self._selected(kind))
        self._canvas.commit(self._canvas.drawing.with_shapes(edited), f"Edit {field.label}")
