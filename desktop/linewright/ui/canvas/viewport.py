"""A drawing on screen, with zoom and pan. It can be looked at but not edited."""

from collections.abc import Collection

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip, QWidget

from linewright.core.drawing import Drawing, Link, Shape
from linewright.core.layout import STATION_SHAPE
from linewright.core.report import series_colour
from linewright.ui.canvas import geometry
from linewright.ui.canvas.painting import Brush
from linewright.ui.canvas.scene import BufferLook, Scene, StationLook
from linewright.ui.theme import colours
from linewright.ui.widgets.parts import tip

_LEAST_ZOOM, _MOST_ZOOM, _MOST_FITTED_ZOOM = 0.05, 3.0, 1.15
_CAPTION_HEIGHT = 26

End = int | None


class Viewport(QWidget):
    """Until the user zooms or pans, it keeps the whole drawing in view."""

    def __init__(self) -> None:
        super().__init__()
        self.drawing, self.scene = Drawing(), Scene()
        self.zoom, self.origin = 1.0, QPointF(140, 140)
        self.keeps_fitted = True
        self.most_callouts = 0
        self._paths: dict[tuple[End, End], QPainterPath] = {}
        self._label_spots: dict[Link, QPointF] = {}
        self._pan_from: QPointF | None = None
        self.setMinimumHeight(110)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def show_drawing(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self._paths = {link: geometry.rounded(geometry.link_corners(drawing, link)) for link in drawing.links}
        self._label_spots = {link: geometry.label_spot(drawing, link) for link in drawing.links}
        stub = QPointF(geometry.STUB, 0)
        entries, exits = self.ends(drawing)
        for shape in filter(None, map(drawing.by_id.get, entries)):
            self._paths[None, shape.id] = geometry.rounded(
                [geometry.inlet(shape) - stub, geometry.inlet(shape)]
            )
        for shape in filter(None, map(drawing.by_id.get, exits)):
            self._paths[shape.id, None] = geometry.rounded(
                [geometry.outlet(shape), geometry.outlet(shape) + stub]
            )
        if self.keeps_fitted:
            self.fit()
        self.update()

    def ends(self, drawing: Drawing) -> tuple[Collection[int], Collection[int]]:
        """The stations where parts enter the line, and those where they leave it."""
        stations = [shape.id for shape in drawing.shapes if shape.kind == STATION_SHAPE]
        return [each for each in stations if not drawing.before[each]], [
            each for each in stations if not drawing.after[each]
        ]

    def show_scene(self, scene: Scene) -> None:
        if scene != self.scene:
            self.scene = scene
            self.update()

    def to_drawing(self, on_screen: QPointF) -> QPointF:
        return (on_screen - self.origin) / self.zoom

    def to_screen(self, in_drawing: QPointF) -> QPointF:
        return in_drawing * self.zoom + self.origin

    @property
    def in_view(self) -> QRectF:
        return QRectF(self.to_drawing(QPointF()), self.to_drawing(QPointF(self.width(), self.height())))

    def fit(self) -> None:
        self.keeps_fitted = True
        if self.drawing.shapes:
            whole, room = (
                geometry.bounds(self.drawing),
                QRectF(self.rect()).adjusted(10, _CAPTION_HEIGHT, -10, -4),
            )
            fitting = min(room.width() / whole.width(), room.height() / whole.height())
            self.zoom = max(_LEAST_ZOOM, min(fitting, _MOST_FITTED_ZOOM))
            self.origin = room.center() - whole.center() * self.zoom
        self.update()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        about = QPointF(self.rect().center()) if about is None else about
        fixed = self.to_drawing(about)
        self.zoom = max(_LEAST_ZOOM, min(self.zoom * factor, _MOST_ZOOM))
        self.pan_by(about - self.to_screen(fixed))

    def pan_by(self, offset: QPointF) -> None:
        self.origin, self.keeps_fitted = self.origin + offset, False
        self.update()

    def bring_into_view(self, shape: Shape) -> None:
        if not self.in_view.contains(geometry.box(shape)):
            self.pan_by(QPointF(self.rect().center()) - self.to_screen(QPointF(shape.x, shape.y)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.keeps_fitted:
            self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        """A wheel zooms, and a touchpad pans."""
        is_touchpad = event.phase() != Qt.ScrollPhase.NoScrollPhase
        if is_touchpad and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan_by(QPointF(event.pixelDelta()))
        else:
            self.zoom_by(1.0015 ** event.angleDelta().y(), event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pan_from = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pan_from is not None:
            self.pan_by(event.position() - self._pan_from)
            self._pan_from = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pan_from = None

    def event(self, event: QEvent) -> bool:
        if (
            isinstance(event, QNativeGestureEvent)
            and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture
        ):
            self.zoom_by(1 + event.value(), event.position())
            return True
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            shape = geometry.shape_at(self.drawing, self.to_drawing(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tip(self._about(shape)) if shape else "", self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours().canvas))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.save()
            painter.translate(self.origin)
            painter.scale(self.zoom, self.zoom)
            self.paint_drawing(painter, Brush(painter, self.zoom))
            painter.restore()
            self.paint_captions(painter)

    def paint_drawing(
        self, painter: QPainter, brush: Brush, highlighted: Collection[int | Link] = ()
    ) -> None:
        scene, accent = self.scene, colours().accent
        visible = self.in_view.adjusted(-120, -120, 120, 120)
        for link, path in self._paths.items():
            brush.link(path, accent if link in highlighted else None)
        for link, text in scene.link_labels.items():
            if link in self._label_spots:
                brush.link_label(self._label_spots[link], text)
        for token in scene.tokens:
            if token.link in self._paths:
                brush.part(
                    self._paths[token.link].pointAtPercent(token.along), is_returning=token.is_returning
                )
        for link, planned in scene.on_links.items():
            if link in self._paths:
                brush.buffer(
                    geometry.rack_on(self.drawing, link),
                    planned,
                    None,
                )
        marked = []
        for shape in self.drawing.shapes:
            if visible.contains(shape.x, shape.y):
                box, fault = geometry.box(shape), scene.marks.get(shape.id)
                outline = accent if shape.id in highlighted else brush.fault_colour(fault) if fault else None
                look = scene.looks.get(shape.id)
                if shape.kind == STATION_SHAPE:
                    brush.station(
                        box, look if isinstance(look, StationLook) else StationLook("", "", ()), outline
                    )
                else:
                    brush.buffer(box, look if isinstance(look, BufferLook) else BufferLook(0, ""), outline)
                if fault:
                    brush.mark(box, fault)
                    marked.append((shape.id not in highlighted, box, fault))
        explained: list[QRectF] = []
        for _, box, fault in sorted(marked, key=lambda mark: mark[0])[: self.most_callouts]:
            if not any(other.intersects(box) for other in explained):
                about = f"{fault.place.field}: " if fault.place.field else ""
                brush.callout(box, about + fault.message, brush.fault_colour(fault))
                explained.append(box.adjusted(-170, -70, 170, 70))

    def paint_captions(self, painter: QPainter) -> None:
        theme, metrics = colours(), painter.fontMetrics()
        line = QRectF(14, 4, self.width() - 28, _CAPTION_HEIGHT)
        painter.setPen(QColor(theme.text))
        painter.drawText(line, Qt.AlignmentFlag.AlignVCenter, self.scene.caption)
        for state in reversed(self.scene.key):
            painter.setPen(QColor(theme.muted))
            painter.drawText(line, Qt.AlignmentFlag.AlignVCenter | Qt.AlignmentFlag.AlignRight, state.value)
            line.setRight(line.right() - metrics.horizontalAdvance(state.value) - 26)
            Brush(painter, 1).state_sign(
                QPointF(line.right() + 17, line.center().y()), state, series_colour(state)
            )

    def _about(self, shape: Shape) -> str:
        look, fault = self.scene.looks.get(shape.id), self.scene.marks.get(shape.id)
        lines = [look.name, look.more or look.detail] if isinstance(look, StationLook) else []
        return "\n".join([*lines, fault.message] if fault else lines)
