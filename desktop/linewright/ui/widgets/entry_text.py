"""Values as the user types and reads them, with the decimal mark that their Excel uses."""

from PySide6.QtCore import QLocale

from linewright.core.fields import AnyField, Value
from linewright.core.numerals import DecimalMark


def decimal_mark() -> DecimalMark:
    return "," if QLocale().decimalPoint() == "," else "."


def shown(field: AnyField, value: Value | None) -> str:
    text = field.show(value)
    return text.replace(".", decimal_mark()) if isinstance(value, float) else text


def typed(field: AnyField, text: str) -> Value | None:
    return field.typed(text, decimal_mark())


def when_blank(field: AnyField) -> str:
    return field.blank or shown(field, field.default)
