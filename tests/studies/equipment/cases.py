from linewright.core.data import StudyData
from linewright.studies.equipment import STUDY
from tests.helpers import rows_of, sample

TOOL_COLUMNS = (
    "Station",
    "Tool",
    "Cost",
    "Capacity (units/h)",
    "Owned",
    "CV",
    "MTBF (h)",
    "MTTR (h)",
    "Max new",
)


def changed(data, **settings):
    """Settings use _ for a space."""
    units = {"Target": "Target cycle time (h)", "Demand": "Demand (units/h)"}
    named = {units.get(name, name.replace("_", " ")): value for name, value in settings.items()}
    return StudyData({**data.settings, **named}, data.tables)


def fab(*tools, **settings):
    data = StudyData({}, {"Tools": rows_of(TOOL_COLUMNS, tools)})
    return changed(data, **{"Budget": 0, "Demand": 100, "Lot_size": 25, **settings})


SIMULATED = sample("equipment-two-stations").data
PUBLISHED = changed(SIMULATED, Evaluator="formula")
PROBLEM = STUDY.problem(PUBLISHED)
SENSORS = sample("equipment-sensor-fab").data
