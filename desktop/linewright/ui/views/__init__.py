"""Each study's own tab. A new study's view is registered here."""

from collections.abc import Callable

from linewright.ui.session import Session
from linewright.ui.views.base import StudyView
from linewright.ui.views.buffers import BuffersView
from linewright.ui.views.equipment import EquipmentView
from linewright.ui.views.suppliers import SuppliersView

_VIEWS: dict[str, Callable[[Session], StudyView]] = {
    "buffers": BuffersView,
    "suppliers": SuppliersView,
    "equipment": EquipmentView,
}


def view_for(session: Session) -> StudyView:
    return _VIEWS[session.study.name](session)
