"""The checked, immutable supplier problem."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from linewright.core.data import StudyData
from linewright.core.errors import Fault, InputError
from linewright.core.fields import Row
from linewright.core.numerals import plain
from linewright.studies.suppliers import tables as t

Choices: TypeAlias = tuple[int, ...]
"""For each component, the row of its chosen offer."""


class Offer(NamedTuple):
    supplier: str
    part_yield: float
    cost: float
    rating: float | None
    use: str


class Component(NamedTuple):
    """``offers`` are rows, as is ``current`` where one is bought now."""

    name: str
    quantity: float
    is_main: bool
    offers: tuple[int, ...]
    current: int | None


@dataclass(frozen=True, slots=True)
class SupplierProblem:
    components: tuple[Component, ...]
    offers: tuple[Offer, ...]
    budget: float
    minimum_rating: float = 0
    minimum_average: float = 0
    demand: int | None = None

    @property
    def present(self) -> Choices | None:
        current = tuple(component.current for component in self.components if component.current is not None)
        return current if len(current) == len(self.components) else None

    def usable(self, component: Component) -> list[int]:
        """Its locked offer, or else all that are not excluded."""
        locked = [row for row in component.offers if self.offers[row].use == t.LOCKED]
        return locked or [row for row in component.offers if self.offers[row].use != t.EXCLUDED]

    def eligible(self, component: Component) -> list[int]:
        """The usable offers that are rated highly enough."""
        return [row for row in self.usable(component) if self.is_rated_for(component, row)]

    def is_rated_for(self, component: Component, row: int) -> bool:
        return not component.is_main or (self.offers[row].rating or 0) >= self.minimum_rating


def exactly(number: float) -> Decimal:
    """The number as it was typed, so that 0.1 + 0.2 is within a budget of 0.3."""
    return Decimal(plain(number))


def components_of(data: StudyData) -> list[Component]:
    """In the order of their first offers. It copes with unfinished tables, for the window's sake."""
    offers, listed = t.OFFERS.rows(data), t.COMPONENTS.rows(data)
    rows_by_name = defaultdict(list)
    for index, row in enumerate(offers):
        rows_by_name[row.get(t.COMPONENT.name, "")].append(index)
    about = {row.get(t.COMPONENT.name): row for row in listed}
    main_when_blank = not any(t.MAIN.get(row) is True for row in listed)
    components = []
    for name, rows in rows_by_name.items():
        own = about.get(name, {})
        is_main = t.MAIN.if_sound(own)
        current = [row for row in rows if offers[row].get(t.CURRENT.name) is True] or rows
        components.append(
            Component(
                name=str(name),
                quantity=t.QUANTITY.if_sound(own) or 1,
                is_main=main_when_blank if is_main is None else is_main,
                offers=tuple(rows),
                current=current[0] if len(current) == 1 else None,
            )
        )
    return components


def build(data: StudyData) -> SupplierProblem:
    offers = (
        Offer(t.SUPPLIER.of(row), t.YIELD.of(row), t.COST.of(row), t.RATING.get(row), t.USE.of(row))
        for row in t.OFFERS.rows(data)
    )
    return SupplierProblem(
        components=tuple(components_of(data)),
        offers=tuple(offers),
        budget=t.BUDGET.of(data.settings),
        minimum_rating=t.MINIMUM_RATING.get(data.settings) or 0,
        minimum_average=t.MINIMUM_AVERAGE.get(data.settings) or 0,
        demand=t.DEMAND.get(data.settings),
    )


def present_choices(problem: SupplierProblem) -> Choices:
    if (present := problem.present) is None:
        name = next(component.name for component in problem.components if component.current is None)
        raise InputError(
            f"{name} has no current supplier. Enter yes under Current for the offer that you buy now."
        )
    return present


def apply(data: StudyData, choices: Choices) -> StudyData:
    chosen = set(choices)
    rows = (
        row if t.CURRENT.of(row) == (index in chosen) else t.CURRENT.put(row, index in chosen or None)
        for index, row in enumerate(t.OFFERS.rows(data))
    )
    return data.with_rows(t.OFFERS.name, rows)


def cross_check(data: StudyData) -> Iterator[Fault]:
    offers, listed, components = t.OFFERS.rows(data), t.COMPONENTS.rows(data), components_of(data)
    offered = {component.name for component in components}
    for index, row in enumerate(listed):
        if t.COMPONENT.of(row) not in offered:
            message = "Nobody offers this component. Add an offer, correct the name, or remove the row."
            yield t.COMPONENTS.fault(listed, index, t.COMPONENT, message)
    in_bill = {t.COMPONENT.of(row) for row in listed}
    spellings: dict[str, str] = {}
    for component in components:
        first = component.offers[0]
        if (
            other := spellings.setdefault(
                component.name.casefold().replace(" ", "").rstrip("."), component.name
            )
        ) != component.name:
            message = f'This counts as another component than "{other}". If they are one, spell them alike.'
            yield t.OFFERS.fault(offers, first, t.COMPONENT, message, blocking=False)
        if listed and component.name not in in_bill:
            message = f"This is not under {t.COMPONENTS.name}, so its quantity is taken as 1. Add it there."
            yield t.OFFERS.fault(offers, first, t.COMPONENT, message, blocking=False)
        yield from _offer_faults(component, offers, data.settings)


def _offer_faults(component: Component, offers: Sequence[Row], settings: Row) -> Iterator[Fault]:
    for field, mark, what in ((t.USE, t.LOCKED, "locked"), (t.CURRENT, True, "current")):
        marked = [row for row in component.offers if offers[row].get(field.name) == mark]
        for row in marked[1:]:
            yield t.OFFERS.fault(
                offers, row, field, f"Only one offer of a component can be {what}. Clear one."
            )
    if t.MINIMUM_AVERAGE.get(settings) or (component.is_main and t.MINIMUM_RATING.get(settings)):
        for row in component.offers:
            if t.RATING.name not in offers[row] and t.USE.of(offers[row]) != t.EXCLUDED:
                yield t.OFFERS.fault(
                    offers, row, t.RATING, "A rating limit is set. Enter a rating, or exclude the offer."
                )
