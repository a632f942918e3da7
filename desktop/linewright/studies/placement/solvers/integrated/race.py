"""Race many starts, then anneal the best of them for longer, on every core."""

import itertools
import math
import threading
import time
from contextlib import suppress
from typing import NamedTuple

from linewright.core.errors import InputError
from linewright.core.fields import Number, Row
from linewright.core.result import Found
from linewright.core.run import Run
from linewright.studies.placement.bound import lower_bound
from linewright.studies.placement.plan import Plan
from linewright.studies.placement.present import present_plan
from linewright.studies.placement.problem import PlacementProblem
from linewright.studies.placement.solvers.arrays import Arrays
from linewright.studies.placement.solvers.integrated.chain import Chain, neighbours_of
from linewright.studies.placement.solvers.integrated.seating import gang_saving
from linewright.studies.placement.solvers.integrated.start import Builder
from linewright.studies.placement.solvers.timing_kernels import Schedule

SCOUTING = Number(
    "Scouting",
    "The share of the effort for trying different feeder setups. The rest improves the best of them.",
    most=0.95,
    default=0.5,
)
HEAT = Number(
    "Heat",
    "How much worse a step may be as annealing begins, as a share of what a gang pick saves.",
    least=0.02,
    most=10,
    default=0.2,
)
PARAMETERS = (SCOUTING, HEAT)
MOVES_AN_ITERATION = 100

_USUAL_ITERATIONS = 400_000
_USUAL_MOVES_A_SECOND = 2e6
"""On one core. It only sizes the starts: the clock decides when a stage ends."""
_ENOUGH = 4_000
"""Times the square of the placements: more moves than this find nothing more."""
_SLICE, _LEAST_SLICES = 20_000, 20
_FEWEST_STARTS = 6
_SEATING_A_PART, _SCOUTING_A_PLACEMENT = 1_500, 600
_FINALISTS = (6, 2)
_COLD = 0.01
_SMALL = 40
"""With fewer placements than this, annealing begins hot enough to change nozzles and rounds freely."""
_REPORT_EVERY = 0.1
_SEARCH_SHARE, _SECONDS_A_PLACEMENT = 0.98, 6e-5
"""What is left is for checking the plan."""


class Entry(NamedTuple):
    """Ranked by the slowest head, then by all of them, then by a number that no other start has."""

    rank: tuple[float, float, int]
    schedule: Schedule


def solve(problem: PlacementProblem, parameters: Row, run: Run) -> Found[Plan]:
    reserve = _SECONDS_A_PLACEMENT * len(problem.placements) / max(run.seconds_left, 1e-6)
    race = Race(problem, HEAT.of(parameters), run.share(max(0, _SEARCH_SHARE - reserve)))
    field = race.scout(SCOUTING.of(parameters))
    for stage, finalists in enumerate(_FINALISTS):
        field = race.refine(field, finalists, 1 / (len(_FINALISTS) - stage), stage)
    return Found(race.finish(), evaluations=race.moves_made)


class Race:
    """With iterations, nothing depends on the clock or on the number of cores, so a run repeats exactly."""

    def __init__(self, problem: PlacementProblem, heat: float, run: Run) -> None:
        self._run, self._arrays, size = run, Arrays(problem), len(problem.placements)
        self._builder, self._neighbours = Builder(self._arrays), neighbours_of(self._arrays.job)
        stroke = gang_saving(problem.machine)
        self._hot, self._cold = heat * stroke * max(1, _SMALL / size), _COLD * stroke
        self._is_timed = run.iterations is None and run.time_limit is not None
        iterations = math.inf if self._is_timed else run.iterations or _USUAL_ITERATIONS
        self._moves_left = min(iterations * MOVES_AN_ITERATION, _ENOUGH * (size + 2) ** 2)
        self.moves_made = 0
        self._lock, self._reported_at = threading.Lock(), -math.inf
        self._best: Entry | None = None
        self._shown: Entry | None = None
        self._present = self._present_entry()
        now = self._present and self._present.rank[0] + problem.machine.board_time
        run.stage("Searching", baseline=now, bound=lower_bound(problem))

    def scout(self, share: float) -> list[Entry]:
        """Build starts and anneal each briefly. Returns the best few."""
        run, job = self._stage_run(share), self._arrays.job
        budget = share * self._moves_left
        expected = (
            min(budget, run.seconds_left * run.workers * _USUAL_MOVES_A_SECOND) if self._is_timed else budget
        )
        seating, annealing = _SEATING_A_PART * len(job.parts), _SCOUTING_A_PLACEMENT * len(job.placements)
        scale = min(1.0, expected / (_FEWEST_STARTS * (2 * seating + annealing)))
        starts = 2 * max(1, round(budget / max(2 * scale * (2 * seating + annealing), 20 * _SLICE / 100)))
        numbers = itertools.count()

        def work(_: int) -> list[Entry]:
            field: list[Entry] = []
            while (number := next(numbers)) < starts and not (number and run.should_stop()):
                rng = run.rng("start", number)
                start = self._builder.build(rng, int(scale * seating), self._run)
                chain = Chain(job, start, self._neighbours, rng)
                field.append(self._cool(chain, number, scale * annealing, self._run))
                field = _best_of(field, self._lanes(_FINALISTS[0]))
            return field

        self._moves_left -= budget
        field = itertools.chain(*run.map(work, range(run.workers)), [self._present] if self._present else [])
        return list(field)

    def refine(self, field: list[Entry], finalists: int, share: float, stage: int) -> list[Entry]:
        """Heat the best up again, and cool them more slowly."""
        run, count = self._stage_run(share), self._lanes(finalists)
        entries = list(itertools.islice(itertools.cycle(_best_of(field, count)), count))
        moves, lanes = share * self._moves_left / count, min(run.workers, count)

        def work(lane: int) -> list[Entry]:
            results, places = [], range(lane, count, lanes)
            for turn, place in enumerate(places):
                if not run.should_stop():
                    rng = run.rng("refine", stage, place)
                    chain = Chain(self._arrays.job, entries[place].schedule, self._neighbours, rng)
                    turn_run = run.share(1 / (len(places) - turn)) if self._is_timed else run
                    results.append(self._cool(chain, place + 10**9 * (stage + 1), moves, turn_run))
            return results

        self._moves_left -= moves * count
        return list(itertools.chain(*run.map(work, range(lanes)))) or field

    def finish(self) -> Plan:
        assert self._best is not None
        plan = self._arrays.plan(self._best.schedule)
        self._run.report(plan, self._best.rank[0] + self._arrays.problem.machine.board_time)
        return plan

    def _lanes(self, wanted: int) -> int:
        """Against the clock, a multiple of the cores keeps them all busy."""
        workers = self._run.workers
        return math.ceil(wanted / workers) * workers if self._is_timed else wanted

    def _stage_run(self, share: float) -> Run:
        return self._run.share(share) if self._is_timed else self._run

    def _cool(self, chain: Chain, number: int, moves: float, run: Run) -> Entry:
        """From hot to cold, as the moves or the time are used up."""
        seconds = run.seconds_left if self._is_timed else math.inf
        size = int(max(1, min(_SLICE, min(moves, seconds * _USUAL_MOVES_A_SECOND) / _LEAST_SLICES)))
        self._note(chain, number, 0)
        for done in range(0, int(moves), size):
            if run.should_stop():
                break
            used = max(done / moves, 1 - run.seconds_left / seconds if self._is_timed else 0)
            chain.anneal(
                size, self._hot * (self._cold / self._hot) ** used if used < 0.95 else self._cold / 10
            )
            self._note(chain, number, size)
        return Entry(_rank(chain, number), chain.snapshot())

    def _note(self, chain: Chain, number: int, moves: int) -> None:
        rank, board_time = _rank(chain, number), self._arrays.problem.machine.board_time
        with self._lock:
            self.moves_made += moves
            if self._best is None or rank < self._best.rank:
                self._best = Entry(rank, chain.snapshot())
            if time.perf_counter() >= self._reported_at + _REPORT_EVERY * max(
                1, len(self._neighbours) / 1_000
            ):
                plan = None if self._shown is self._best else self._arrays.plan(self._best.schedule)
                self._run.report(plan, self._best.rank[0] + board_time, rank[0] + board_time)
                self._shown, self._reported_at = self._best, time.perf_counter()

    def _present_entry(self) -> Entry | None:
        """The plan to beat, where the feeders loaded now can build the board."""
        with suppress(InputError):
            schedule = self._arrays.schedule(present_plan(self._arrays.problem))
            chain = Chain(self._arrays.job, schedule, self._neighbours, self._run.rng("present"))
            self._best = Entry(_rank(chain, -1), chain.snapshot())
        return self._best


def _rank(chain: Chain, number: int) -> tuple[float, float, int]:
    """Rounded, so that rounding errors cannot displace the present plan with one that is no better."""
    workloads = chain.walk.workloads
    return round(float(workloads.max()), 8), round(float(workloads.sum()), 8), number


def _best_of(field: list[Entry], count: int) -> list[Entry]:
    return sorted(field, key=lambda entry: entry.rank)[:count]
