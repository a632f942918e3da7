"""Expected values are from chapter 4 of Kumar (2003)."""

import numpy as np
import pytest

from linewright.core.run import Run
from linewright.studies.equipment import STUDY, generator
from linewright.studies.equipment.solvers import local_search
from linewright.studies.equipment.solvers.evaluator import Evaluator
from linewright.studies.equipment.solvers.npa_counts import ByCounts
from linewright.studies.equipment.solvers.npa_types import ByTypes
from linewright.studies.equipment.solvers.start import starting_design, with_more
from tests.helpers import with_cell
from tests.studies.equipment.cases import PROBLEM, PUBLISHED, SENSORS, SIMULATED, changed, fab

SOURCE_METHODS = [solver.name for solver in STUDY.solvers[1:]]


@pytest.mark.parametrize(
    ("solver", "design"),
    [
        ("heuristic", ((0, 0, 8), (0, 6, 0))),
        ("hill-climbing", ((0, 5, 8), (0, 9, 0))),
        ("biggest-leap", ((3, 3, 11), (1, 7, 0))),
        ("safer-leap", ((0, 5, 8), (0, 9, 0))),
        ("analytical-1", ((0, 10, 0), (0, 10, 0))),
    ],
)
def test_table_4_16(solver, design):
    assert STUDY.solve(PUBLISHED, solver).plan == design


@pytest.mark.parametrize(
    ("rule", "design"),
    [
        (local_search.hill_climbing, ((0, 1, 8), (0, 6, 0))),
        (local_search.biggest_leap, ((3, 3, 11), (0, 6, 0))),
        (local_search.safer_leap, ((0, 1, 8), (0, 6, 0))),
    ],
)
def test_the_first_step_on_the_published_values(rule, design):
    start, table_4_4 = starting_design(PROBLEM), [5.77, 4.86, 5.42, 20.42, 20.34, 20.56]
    times = {with_more(start, *divmod(index, 3)): hours for index, hours in enumerate(table_4_4)} | {
        start: 21.09
    }
    assert local_search.step(Evaluator(PROBLEM, {}, Run(), times.get), start, rule) == design


def test_the_worked_examples_of_nested_partitions():
    rng = np.random.default_rng(0)
    assert ByCounts(PROBLEM, rng).allowed((4, 5, 5)) == range(6)
    by_types = ByTypes(PROBLEM, rng)
    assert by_types.allowed_counts((0, 0, 10)) == range(6, 10)
    assert [each.decisions[-1] for each in by_types.at_equal_spend((0, 0, 10, 7), 1)] == [7, 8, 11]


@pytest.mark.parametrize(("solver", "worst"), [("npa-1", 3.0), ("npa-2", 2.85)])
def test_nested_partitions_end_near_the_published_2_76_hours(solver, worst):
    assert all(2.7027 < STUDY.solve(PUBLISHED, solver, run=Run(seed)).objective < worst for seed in range(8))


def test_random_spending_favours_the_weakest_station_by_rank():
    tree = ByCounts(
        STUDY.problem(fab(*((name, "T", 10, 50) for name in "ABC"), Budget=99)), np.random.default_rng(0)
    )
    bought = np.mean([tree.spend(((3,), (2,), (1,)), 10, tree.kinds) for _ in range(3_000)], axis=0).ravel()
    assert bought - (3, 2, 1) == pytest.approx([1 / 6, 2 / 6, 3 / 6], abs=0.03)


def test_tied_types_share_the_start_and_a_whole_ratio_gets_one_more():
    problem = STUDY.problem(fab(("A", "T1", 10, 10), ("A", "T2", 20, 20), ("B", "T", 1, 25), Budget=999))
    assert starting_design(problem) == ((6, 3), (5,))


@pytest.mark.parametrize("solver", ["heuristic", "hill-climbing", "analytical-1"])
def test_a_method_that_finds_nothing_does_not_say_infeasible(solver):
    result = STUDY.solve(changed(PUBLISHED, Budget=9_600), solver)
    assert result.status == "not found"
    assert "This method found no design" in result.report.headline


@pytest.mark.parametrize("solver", SOURCE_METHODS)
def test_each_method_keeps_to_a_real_fabs_limits(solver):
    data = with_cell(changed(SENSORS, Evaluator="formula", Budget=2e7), "Tools", 5, "Max new", 1)
    data = data.with_rows("Station limits", [{"Station": "Implant", "Max utilisation": 0.5}])
    result = STUDY.solve(data, solver, run=Run(iterations=6))
    tools = result.solution["tools"]
    assert result.solution["cost"] <= 2e7
    assert (tools["Deposit"]["CVD classic"], tools["Litho"]["DUV scanner"] <= 1) == (3, True)
    assert sum(tools["Implant"].values()) > 1
    assert all(tools[row["Station"]][row["Tool"]] >= row.get("Owned", 0) for row in data.tables["Tools"])


@pytest.mark.parametrize("solver", ["hill-climbing", "npa-2"])
def test_a_search_by_simulation_does_not_depend_on_the_number_of_cores(solver):
    runs = (Run(4, iterations=3, workers=workers) for workers in (1, 3))
    one, three = (
        STUDY.solve(changed(SIMULATED, Demand=90), solver, {"Horizon (h)": 500}, run) for run in runs
    )
    assert one.solution == three.solution


def test_the_problem_sets_and_their_metrics():
    assert generator.data_sets(2)[5] == (2, 2, 10, 0.5, 3)
    data = generator.instance(generator.data_sets(2)[5], np.random.default_rng(0))
    assert data.settings["Budget"] == 3 * 5 * 10 * 1_000
    assert all(
        row["Capacity (units/h)"] == pytest.approx(20 * (row["Cost"] / 1_000) ** 0.5, abs=0.02)
        for row in data.tables["Tools"]
    )

    found = generator.metrics(generator.data_sets(1)[0], PROBLEM, STUDY.solve(PUBLISHED, "analytical-1"))
    assert found == pytest.approx(((18_000 - 10_200) / 18_000, (180 - 102) / 100, 2.7027 / 2.5, 0), abs=1e-4)
