import pytest
from hypothesis import given
from hypothesis import strategies as st

from linewright.core.fields import Count, Number, Yield
from linewright.core.naming import match_field
from linewright.core.numerals import decimal_mark_in, read_amount
from linewright.core.units import FRACTION, HOURS, MINUTES, PARTS_PER_HOUR, SECONDS
from linewright.studies.buffers.tables import CYCLE, MTBF, STATION, STATIONS


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1 234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.50", 1234.5),
        ("0,987", 0.987),
        ("$ 4.50", 4.5),
        ("4,50 €", 4.5),
        ("USD 12", 12),
        ("−3", -3),
        (".5", 0.5),
        ("1.5E+03", 1500),
    ],
)
def test_reads_numbers_as_people_write_them(text, number):
    assert read_amount(text) == (number, None)


@pytest.mark.parametrize(
    "text", ["", "abc", "nan", "inf", "1,2,3", "1.2.3", "10-12", "5 apples", "1 2", "<5"]
)
def test_refuses_what_is_not_one_number(text):
    with pytest.raises(ValueError, match="not a number"):
        read_amount(text)


def test_the_decimal_mark_decides_only_what_is_ambiguous():
    assert (read_amount("1,500", ".")[0], read_amount("1,500", ",")[0]) == (1500, 1.5)
    assert [decimal_mark_in(text) for text in ("1,500", "1,5", "0.500", "12")] == [None, ",", ".", None]


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (CYCLE, "0.9 min", 54),
        (CYCLE, "0:05:00", 300),
        (MTBF, "2 hrs", 120),
        (Number("Rate", "", unit=PARTS_PER_HOUR), "2 pcs/min", 120),
        (Yield("Yield", "", unit=FRACTION), "98.5 %", 0.985),
        (Yield("Yield", "", unit=FRACTION), "150 DPPM", 0.99985),
        (Count("Places", ""), "1,200", 1200),
    ],
)
def test_a_field_converts_to_its_own_unit(field, text, value):
    assert field.parse(text) == value


def test_a_unit_of_the_wrong_kind_is_refused():
    with pytest.raises(ValueError, match="not a unit of time"):
        CYCLE.parse("5 %")


@given(st.floats(0.001, 1e7))
def test_what_a_field_shows_reads_back(number):
    assert CYCLE.parse(CYCLE.show(number)) == pytest.approx(number, rel=1e-14)


@pytest.mark.parametrize(
    ("name", "field", "unit"),
    [
        ("CYCLE  TIME", CYCLE, None),
        ("cycle_time_s", CYCLE, SECONDS),
        ("Cycle time in minutes", CYCLE, MINUTES),
        ("CT [sec/part]", CYCLE, SECONDS),
        ("MTBF, hrs.", MTBF, HOURS),
        ("MTBF/h", MTBF, HOURS),
        ("Work station", STATION, None),
    ],
)
def test_recognises_a_column_and_its_unit(name, field, unit):
    match = match_field(STATIONS.columns, name)
    assert (match.field, match.unit) == (field, unit)


@pytest.mark.parametrize("name", ["Cycle time last year", "Station cost", "Notes"])
def test_a_name_that_only_begins_alike_is_no_match(name):
    assert match_field(STATIONS.columns, name) is None
