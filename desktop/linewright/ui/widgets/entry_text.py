"""Values as the user types and reads them, with the decimal mark that their Excel uses."""

from PySide6.QtCore import QLocale

from linewright.core.fields import AnyField, Value
from linewright.core.numerals import DecimalMark


def decimal_mark() -> DecimalMark:
    return "," if QLocale().decimalPoint() == "," else "."


def shown(field: AnyField, value: Value | None) -> str:
    text = field.show(value)
    return text.replace(".", decimal_mark()) if isinstance(value, float) else text


def spaced_out(field: AnyField, value: Value | None) -> str:
    """With thousands separators where it is long. Tables go without, so that they paste into Excel."""
    if isinstance(value, int | float) and 10_000 <= value < 1e15:
        return f"{value:,.15g}".translate(str.maketrans(",.", ".," if decimal_mark() == "," else ",."))
    return shown(field, value)


def typed(field: AnyField, text: str) -> Value | None:
    return field.typed(text, decimal_mark())


def when_blank(field: AnyField) -> str:
    return field.blank or shown(field, field.default)
