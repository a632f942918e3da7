"""The recommended solver: a population of annealing chains, and a proof where the plant is small."""

from linewright.core.fields import Row
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.setups.problem import Plan, SetupProblem
from linewright.studies.setups.solvers import covering, exact
from linewright.studies.setups.solvers.keeper import Keeper
from linewright.studies.setups.solvers.population import Population

_SHARE_FOR_PROOF = 0.5


def solve(problem: SetupProblem, parameters: Row, run: Run) -> Found[Plan]:
    keeper = Keeper(problem, run)
    population = Population(keeper)
    if exact.is_quick(problem):
        population.glance(keeper.searching())
        if keeper.meets_bound or exact.prove(keeper, keeper.searching().share(_SHARE_FOR_PROOF)):
            return keeper.found(proved=True)
    if not covering.applies(problem):
        population.search(keeper.searching())
        return keeper.found()
    population.glance(keeper.searching().share(0.1))
    if covering.regroup(keeper, keeper.searching().share(_SHARE_FOR_PROOF)):
        return keeper.found(proved=True)
    population.search(keeper.searching().share(0.75))
    covering.regroup(keeper, keeper.searching())
    return keeper.found()
