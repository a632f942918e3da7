"""The sizes of shapes, the routes of links, and what lies under a point."""

import math
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainterPath, QPolygonF

from linewright.core.drawing import Drawing, Link, Shape
from linewright.core.layout import PITCH, ROW_PITCH, STATION_SHAPE

STATION_SIZE, BUFFER_SIZE = QSizeF(132, 80), QSizeF(60, 38)
STUB = 34
"""The arrows into and out of the line."""

_CLEARANCE = 16
_CORNER = 10
_QUEUE_ROOM = 76
_LANE, _LANE_GAP = 66, 7


def box(shape: Shape) -> QRectF:
    return box_at(QPointF(shape.x, shape.y), STATION_SIZE if shape.kind == STATION_SHAPE else BUFFER_SIZE)


def box_at(centre: QPointF, size: QSizeF) -> QRectF:
    return QRectF(centre - QPointF(size.width(), size.height()) / 2, size)


def inlet(shape: Shape) -> QPointF:
    return QPointF(box(shape).left(), shape.y)


def outlet(shape: Shape) -> QPointF:
    return QPointF(box(shape).right(), shape.y)


def bounds(drawing: Drawing) -> QRectF:
    whole = QRectF()
    for shape in drawing.shapes:
        whole |= box(shape)
    for link in drawing.links:
        whole |= QPolygonF(link_corners(drawing, link)).boundingRect().adjusted(0, 10, 0, -14).normalized()
    return whole.adjusted(-_QUEUE_ROOM, -20, STUB + 4, 24)


def corners(start: QPointF, end: QPointF, *, is_obstructed: bool = False) -> list[QPointF]:
    """A square-cornered way from an outlet to an inlet. Unless it is a clear hop, it runs between rows."""
    if end.x() > start.x() and not is_obstructed:
        middle = (start.x() + end.x()) / 2
        bends = [] if start.y() == end.y() else [QPointF(middle, start.y()), QPointF(middle, end.y())]
        return [start, *bends, end]
    # Longer links keep further out, so that several can be told apart.
    spread = _LANE_GAP * (min(round(abs(end.x() - start.x()) / PITCH), 4) - 2)
    if abs(end.y() - start.y()) >= 0.7 * ROW_PITCH:
        lane = (start.y() + end.y()) / 2 + spread / 2
    elif end.x() > start.x():
        lane = min(start.y(), end.y()) - _LANE - spread
    else:
        lane = max(start.y(), end.y()) + _LANE + spread
    right, left = start.x() + _CLEARANCE, end.x() - _CLEARANCE - 4
    turns = (right, start.y()), (right, lane), (left, lane), (left, end.y())
    return [start, *(QPointF(x, y) for x, y in turns), end]


def link_corners(drawing: Drawing, link: Link) -> list[QPointF]:
    start, end = outlet(drawing.by_id[link[0]]), inlet(drawing.by_id[link[1]])
    between = QRectF(start, end).normalized().adjusted(1, -1, -1, 1)
    is_obstructed = end.x() - start.x() > PITCH / 2 and any(
        box(s).intersects(between) for s in drawing.shapes
    )
    return corners(start, end, is_obstructed=is_obstructed)


def label_spot(drawing: Drawing, link: Link) -> QPointF:
    """On the link's own stretch, clear of the ends that it may share with others."""
    points = link_corners(drawing, link)
    if len(points) < 6:
        return (points[0] + points[-1]) / 2 - QPointF(14, 0)
    return points[2] + QPointF(math.copysign(46, points[3].x() - points[2].x()), 0)


def rack_on(drawing: Drawing, link: Link) -> QRectF:
    """Where to show a buffer on a bare link: midway or, if it leads back, under the station it leaves."""
    points, source = link_corners(drawing, link), drawing.by_id[link[0]]
    leads_back = points[-1].x() <= points[0].x()
    return box_at(
        QPointF(source.x, points[2].y() - 10) if leads_back else (points[0] + points[-1]) / 2, BUFFER_SIZE
    )


def rounded(points: list[QPointF]) -> QPainterPath:
    path = QPainterPath(points[0])
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        entering, leaving = QLineF(corner, before), QLineF(corner, after)
        radius = min(_CORNER, entering.length() / 2, leaving.length() / 2)
        entering.setLength(radius)
        leaving.setLength(radius)
        path.lineTo(entering.p2())
        path.quadTo(corner, leaving.p2())
    path.lineTo(points[-1])
    return path


def shape_at(drawing: Drawing, point: QPointF, reach: float = 0) -> Shape | None:
    hits = (
        shape
        for shape in reversed(drawing.shapes)
        if box(shape).adjusted(-reach, -reach, reach, reach).contains(point)
    )
    return next(hits, None)


def outlet_at(drawing: Drawing, point: QPointF, reach: float) -> Shape | None:
    return next((shape for shape in drawing.shapes if QLineF(outlet(shape), point).length() <= reach), None)


def link_at(drawing: Drawing, point: QPointF, reach: float) -> Link | None:
    def distance(link: Link) -> float:
        return min(
            _distance(point, QRectF(*leg).normalized()) for leg in pairwise(link_corners(drawing, link))
        )

    nearest = min(drawing.links, key=distance, default=None)
    return nearest if nearest and distance(nearest) <= reach else None


def _distance(point: QPointF, leg: QRectF) -> float:
    across = max(leg.left() - point.x(), 0, point.x() - leg.right())
    return max(across, leg.top() - point.y(), point.y() - leg.bottom())
