"""Put the checker's figures into words and tables."""

import math
from collections.abc import Iterator

from linewright.core.fields import Row, Value
from linewright.core.numerals import counted, decimals_for, money, money_decimals
from linewright.core.report import Chart, Figure, Heading, Listing, Report
from linewright.core.result import Assessment, Found
from linewright.core.run import Run
from linewright.core.statistics import Estimate
from linewright.studies.suppliers.checker import Score, score
from linewright.studies.suppliers.problem import Choices, SupplierProblem, present_choices
from linewright.studies.suppliers.tables import grade

_LOSSES_CHARTED = 15
_LEAST_WORKABLE_YIELD = 1e-6


def assess(problem: SupplierProblem, found: Found[Choices] | None, run: Run) -> Assessment:
    choices = found.plan if found else present_choices(problem)
    scored = score(problem, choices)
    now = score(problem, problem.present) if problem.present and problem.present != choices else None
    outcome = f"a yield of {percent(scored.product_yield)} for {money(float(scored.cost))} a unit"
    if found is None:
        headline = f"The current suppliers give {outcome}."
    elif scored.breaches:
        raise ValueError(f"The solver's choice breaks a limit. {scored.breaches[0]}")
    else:
        headline = (
            f"The chosen suppliers give {outcome}{_gain(scored, now)}; "
            f"{found.assurance(run, scored.product_yield)}."
        )
    return Assessment(
        objective=scored.product_yield,
        solution={
            "choices": decisions(problem, choices),
            "cost": float(scored.cost),
            "average_rating": scored.average_rating,
        },
        report=Report(
            headline,
            figures=tuple(_figures(problem, choices, scored, now)),
            listings=(_choice(problem, choices), _losses(problem, choices)),
            warnings=scored.breaches
            or tuple(f"The current suppliers break a limit. {b}" for b in (now.breaches[:1] if now else ())),
            notes=(
                "A unit is good only if every part in it is, and parts fail independently. "
                "Prices do not change with volume, and each component has one supplier.",
            ),
        ),
    )


def decisions(problem: SupplierProblem, choices: Choices) -> Row:
    return {
        each.name: problem.offers[row].supplier for each, row in zip(problem.components, choices, strict=True)
    }


def percent(share: float) -> str:
    """With enough digits to tell it from both 0 and 100."""
    return f"{100 * share:.{_percent_decimals(share)}f} %"


def _percent_decimals(share: float) -> int:
    most = min(8, max(2, decimals_for(100 * min(share, 1 - share), 2)))
    return next(places for places in range(2, 9) if round(100 * share, places) == round(100 * share, most))


def _gain(scored: Score, now: Score | None) -> str:
    if now is None:
        return ""
    points = 100 * (scored.product_yield - now.product_yield)
    if abs(points) < 1e-6:
        return ", the same yield as now"
    size = Estimate(abs(points)).text(max(2, decimals_for(points, 1)))
    return f", {size} points {'more' if points > 0 else 'less'} than now"


def _figures(
    problem: SupplierProblem, choices: Choices, scored: Score, now: Score | None
) -> Iterator[Figure]:
    def amount(label: str, value: float) -> Figure:
        return Figure(label, Estimate(value), decimals=money_decimals(value))

    share, cost = scored.product_yield, float(scored.cost)
    yield Figure("Yield", Estimate(100 * share), "%", _percent_decimals(share))
    yield amount("Cost a unit", cost)
    yield amount("Budget left", problem.budget - cost)
    if scored.average_rating is not None:
        yield Figure(
            "Average rating", Estimate(scored.average_rating), f"grade {grade(scored.average_rating)}", 1
        )
    if now is not None and problem.present is not None:
        yield Figure(
            "Yield now", Estimate(100 * now.product_yield), "%", _percent_decimals(now.product_yield)
        )
        yield amount("Cost a unit now", float(now.cost))
        changes = sum(new != old for new, old in zip(choices, problem.present, strict=True))
        yield Figure("Suppliers to change", Estimate(changes))
    if share >= _LEAST_WORKABLE_YIELD:
        yield amount("Cost a good unit", cost / share)
        if demand := problem.demand:
            to_build = math.ceil(demand / share - 1e-9)
            yield Figure(f"Good, of {demand:,} built", Estimate(demand * share), "units")
            yield Figure(f"Spend on {counted(demand, 'unit')}", Estimate(demand * cost))
            yield Figure(f"To build for {demand:,} good", Estimate(to_build), "units")
            yield Figure(f"Spend for {demand:,} good", Estimate(to_build * cost))


def _choice(problem: SupplierProblem, choices: Choices) -> Listing:
    rows: list[tuple[Value | None, ...]] = []
    for component, row in zip(problem.components, choices, strict=True):
        offer, quantity = problem.offers[row], component.quantity
        was = None if component.current in (None, row) else problem.offers[component.current or 0].supplier
        rated = (None, None) if offer.rating is None else (offer.rating, grade(offer.rating))
        rows.append(
            (
                component.name,
                offer.supplier,
                was,
                quantity,
                100 * offer.part_yield,
                quantity * offer.cost,
                *rated,
            )
        )
    whole = all(component.quantity % 1 == 0 for component in problem.components)
    names = Heading("Component"), Heading("Supplier"), Heading("In place of")
    amounts = (
        Heading("Quantity", "", 0 if whole else 3),
        Heading("Part yield", "%", 3),
        Heading("Cost a unit", "", 4),
    )
    return Listing("Plan", (*names, *amounts, Heading("Rating", "", 1), Heading("Grade")), tuple(rows))


def _losses(problem: SupplierProblem, choices: Choices) -> Listing:
    rows = []
    for component, row in zip(problem.components, choices, strict=True):
        best = max(problem.offers[other].part_yield for other in problem.usable(component) or [row])
        lost, least = (
            100 * (1 - share**component.quantity) for share in (problem.offers[row].part_yield, best)
        )
        rows.append((component.name, problem.offers[row].supplier, lost, least))
    return Listing(
        "Yield lost",
        (
            Heading("Component"),
            Heading("Supplier"),
            Heading("Units spoiled", "%", 3),
            Heading("With its best offer", "%", 3),
        ),
        tuple(sorted(rows, key=lambda row: -row[2])),
        Chart(
            "Components that spoil the most units",
            "bars",
            "Component",
            ("Units spoiled",),
            "Units spoiled (%)",
            _LOSSES_CHARTED,
        ),
    )
