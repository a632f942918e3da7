"""The source's model and its genetic algorithms, against the tables of Capps (1997)."""

import numpy as np
import pytest

from linewright.core.errors import InputError
from linewright.core.run import Run
from linewright.studies.setups import STUDY, generator
from linewright.studies.setups.solvers import genetic, genetic_kernels
from tests.helpers import published, with_cell
from tests.studies.setups.plants import example, in_order, plant

MEMBERS = [
    ([1, 1, 1, 2, 0, 1, 0, 2], 2986, [[6, 4], [5, 0, 1, 2], [3, 7]]),
    ([0, 2, 1, 0, 2, 2, 1, 1], 10607, [[3, 0], [7, 2, 6], [1, 4, 5]]),
    ([2, 0, 2, 1, 0, 1, 0, 2], 7477, [[1, 4, 6], [5, 3], [2, 7, 0]]),
    ([1, 1, 0, 2, 0, 0, 2, 0], 3442, [[2, 5, 7, 4], [0, 1], [3, 6]]),
    ([2, 0, 1, 0, 2, 2, 2, 1], 10537, [[1, 3], [7, 2], [6, 5, 0, 4]]),
    ([1, 0, 2, 1, 0, 1, 0, 2], 4528, [[1, 4, 6], [5, 3, 0], [7, 2]]),
]


def evaluated(string):
    thesis, best = genetic.thesis_of(STUDY.problem(example()), 5), genetic.new_best(8)
    return genetic_kernels.evaluate(thesis, np.array(string), best, np.random.default_rng(0)), best


@pytest.mark.parametrize(("string", "cost", "orders"), MEMBERS)
def test_the_worked_example_reproduces(string, cost, orders):
    value, best = evaluated(string)
    assert (value, best.order.tolist()) == (cost, [job for order in orders for job in order])
    assert STUDY.evaluate(in_order(example(), *orders)).objective == cost


def test_fitness_selection_and_crossover_reproduce():
    shares = genetic_kernels.fitness(np.array([cost for _, cost, _ in MEMBERS[:5]], float))
    assert shares == pytest.approx([0.423718, 0, 0.174024, 0.398365, 0.003892], abs=1e-6)
    draws = (0.471584, 0.978457, 0.235642, 0.716532, 0.087957)
    assert [genetic_kernels.roulette(np.cumsum(shares), drawn) for drawn in draws] == [2, 3, 0, 3, 0]
    one, other = np.array(MEMBERS[3][0]), np.array(MEMBERS[2][0])
    children = genetic_kernels.crossed(one, other, 1), genetic_kernels.crossed(other, one, 1)
    assert [evaluated(child)[0] for child in children] == [4528, 6524]
    assert evaluated([1, 1, 0, 2, 0, 1, 1, 0])[0] == 2486


@pytest.mark.parametrize("solver", ["annealing", "exact"])
@pytest.mark.parametrize(("minutes", "cost"), [(None, 1564), (1144, 2028)])
def test_the_example_is_proved(solver, minutes, cost):
    result = STUDY.solve(example(minutes), solver)
    assert (result.objective, result.status) == (cost, "optimal")


def test_the_sixteen_board_stand_in_is_proved():
    stand_in = published("setups")["stand_in_16_boards"]
    result = STUDY.solve(generator.thesis(**stand_in["problem"], available_minutes=2000), run=Run())
    assert (result.objective, result.status) == (4053, "optimal")


@pytest.mark.parametrize("solver", ["ga-1", "ga-2", "ga-3"])
def test_each_heuristic_beats_the_thesis_run_and_claims_no_proof(solver):
    results = [STUDY.solve(example(1144), solver, run=Run(iterations=3, workers=n)) for n in (1, 2)]
    assert 2028 <= results[0].objective <= 2486
    assert results[0].status == "feasible"
    assert results[0].plan == results[1].plan


def test_the_third_heuristic_needs_chances_that_add_up():
    with pytest.raises(InputError, match="over 1"):
        STUDY.solve(example(), "ga-3", {"Crossover": 0.9, "Mutation": 0.2})


def test_bills_are_counted_by_the_parts_on_exactly_one_board():
    data = in_order(plant(["abc", "bcde", "a"], (None, 2), Model="thesis"), [0, 1, 2])
    assert STUDY.evaluate(data).objective == 2 * (3 + 5)
    batched = with_cell(with_cell(data, "Demand", 2, "Quantity", 25), "Demand", 2, "Batch size", 10)
    assert STUDY.evaluate(batched).objective == 2 * (3 + 3 * 5)


def test_a_missing_changeover_is_named_and_a_one_way_one_is_mirrored():
    rows = example().tables["Changeovers"]
    one_way = example().with_rows("Changeovers", rows[1:])
    assert STUDY.problem(one_way).changes[0, 1] == 31
    assert "one way only" in STUDY.solve(one_way).report.warnings[0]
    with pytest.raises(InputError, match="no row for B0 to B1"):
        STUDY.problem(example().with_rows("Changeovers", rows[1:7] + rows[8:]))
