"""The studies. A new one is registered here."""

from linewright.core.errors import InputError
from linewright.core.fields import fold, listed
from linewright.core.study import AnyStudy
from linewright.studies import buffers, equipment, placement, setups, suppliers

STUDIES: tuple[AnyStudy, ...] = (
    buffers.STUDY,
    suppliers.STUDY,
    equipment.STUDY,
    setups.STUDY,
    placement.STUDY,
)


def find_study(name: str) -> AnyStudy:
    for study in STUDIES:
        if fold(name) in (fold(study.name), fold(study.title)):
            return study
    raise InputError(f'There is no study "{name}". Choose {listed((study.name for study in STUDIES), "or")}.')
