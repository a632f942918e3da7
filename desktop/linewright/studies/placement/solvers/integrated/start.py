"""Build a first schedule: share the reels out, plan the nozzles, seat the feeders and fill the rounds."""

import math
from collections import Counter

import numpy as np

from linewright.core.kernel import Floats, Ints
from linewright.core.run import Run
from linewright.studies.placement.machine import Head, Machine, Point
from linewright.studies.placement.room import free_gaps, pack
from linewright.studies.placement.solvers.arrays import Arrays, join_ring
from linewright.studies.placement.solvers.integrated import share_kernels as k
from linewright.studies.placement.solvers.integrated.chain import new_walk
from linewright.studies.placement.solvers.integrated.seating_kernels import Seating, arrange
from linewright.studies.placement.solvers.reels import Reel, reels_of
from linewright.studies.placement.solvers.timing_kernels import FEEDER, NONE, Records, Schedule

_SPLIT_ABOVE = 6
_SHARING_STEPS = 150
_COMMON_ANGLES = 4
_PHASE_SHARE = 0.15
_MASK_BITS = 62
_SEATING_STEPS = 12
_SHARING_HOT, _SHARING_COLD = 3.0, 0.1
_SEATING_HOT, _SEATING_COLD = 0.3, 0.03
_SEATING_SOFTNESS = 2.0
_TURNED = 0.2
_SLICE = 4_000
_SPREAD = 0.3
"""How much of the way out to a far feeder is travelled again within a round, to reach nearer ones."""


def stroke_seconds(machine: Machine) -> float:
    """What a gang saves a part: the scale of the differences between one schedule and the next."""
    return machine.pick_time + machine.axis_x.time(machine.spindle_pitch)


class Builder:
    def __init__(self, arrays: Arrays) -> None:
        self.arrays, self.problem, self.job = arrays, arrays.problem, arrays.job
        self.machine = machine = arrays.problem.machine
        a_spindle = len(arrays.placements) / (len(machine.heads) * machine.spindles)
        self._choices = [reels_of(self.problem, self.problem.locked, min(_SPLIT_ABOVE, a_spindle))]
        self._choices.append(reels_of(self.problem, self.problem.locked))
        self._travel = np.concatenate([_travel(machine, head) for head in machine.heads])
        angles = self.job.placements["angle"] * machine.shared_rotation
        common = [angle for angle, _ in Counter(angles.tolist()).most_common(_COMMON_ANGLES)]
        parts = self.job.placements["part"]
        by_angle = [np.bincount(parts[angles == angle], minlength=len(arrays.parts)) for angle in common]
        self._angle_shares = np.transpose(by_angle) / np.maximum(self.job.parts["count"], 1)[:, None]

    def build(self, rng: np.random.Generator, moves: int, run: Run) -> Schedule:
        """``moves`` are spent on arranging the feeders."""
        for reels in self._choices:
            sharing = self._share_out(reels, rng, moves)
            if (feeders := self._seat(reels, sharing.reels["head"].tolist())) is not None:
                break
        else:  # The racks are so full that only an exact packing will do.
            reels = reels_of(self.problem, pack(self.problem))
            sharing = self._share_out(reels, rng, moves)
            feeders = self._seat(reels, sharing.reels["head"].tolist())
            assert feeders is not None
        orders = [_spindle_order(self.machine.spindles, rng) for _ in self.machine.heads]
        if not feeders["locked"].all():
            self._arrange(feeders, sharing, orders, rng, moves, run)
        return self._fill(feeders, sharing.reels["load"], _nozzle_grids(sharing, orders))

    def _share_out(self, reels: list[Reel], rng: np.random.Generator, moves: int) -> k.Sharing:
        job, heads = self.job, np.zeros(len(self.job.heads), k.RATES)
        for head, layout in enumerate(self.machine.heads):
            heads[head] = (*_rates(self.machine, layout), job.heads["slots"][head])
        shares = np.zeros(len(reels), k.SHARE)
        shares["part"] = parts = [self.arrays.part_number[reel.part.name] for reel in reels]
        shares["nozzle"], shares["width"] = (
            np.maximum(job.parts["nozzle"][parts], 0),
            job.parts["width"][parts],
        )
        shares["load"], shares["fixed"] = (
            [reel.load for reel in reels],
            [reel.head is not None for reel in reels],
        )
        busy, room, allowed = [0] * len(heads), heads["room"].tolist(), job.allowed.tolist()
        for index in np.lexsort((-shares["load"], -shares["fixed"])).tolist():
            reel, usable = reels[index], allowed[parts[index]]
            head = reel.head
            if head is None:
                head = min(
                    range(len(heads)), key=lambda h: (not usable[h], room[h] < reel.part.width, busy[h])
                )
            shares["head"][index] = head
            busy[head], room[head] = busy[head] + reel.load, room[head] - reel.part.width
        heads["room"] = room
        loads = np.zeros((len(heads), len(self.arrays.nozzles)), np.int64)
        np.add.at(loads, (shares["head"], shares["nozzle"]), shares["load"])
        reel_counts = np.bincount(shares["head"][shares["load"] > 0], minlength=len(heads))
        tracks = np.zeros(self.machine.spindles, k.TRACK)
        sharing = k.Sharing(
            shares,
            heads,
            np.zeros(len(heads)),
            job.allowed,
            loads,
            reel_counts,
            tracks,
            np.zeros((loads.shape[1], len(tracks)), np.int64),
        )
        sharing.estimates[:] = [k.plan_nozzles(sharing, head) for head in range(len(heads))]
        steps = min(
            _SHARING_STEPS * len(reels),
            moves // 3,
            3_000_000 // (loads.shape[1] * (loads.shape[1] + len(tracks))),
        )
        heat = float(heads["placement"].mean()) * np.array([_SHARING_HOT, _SHARING_COLD])
        k.share_out(sharing, rng.integers(2**63, size=1, dtype=np.uint64), steps, heat)
        return sharing

    def _seat(self, reels: list[Reel], heads: list[int]) -> Records | None:
        """Widest first, into the first gap on each reel's head. None if one does not fit."""
        seated = tuple(
            tuple(reel.feeder for reel in reels if reel.feeder and reel.head == head)
            for head in range(len(self.job.heads))
        )
        gaps, feeders = free_gaps(self.problem, seated), np.zeros(len(reels), FEEDER)
        for index in sorted(
            range(len(reels)), key=lambda index: (-reels[index].part.width, -reels[index].load)
        ):
            (part, _, _, feeder), head = reels[index], heads[index]
            if feeder is None:
                if not (
                    gap := next((gap for gap in gaps if gap.head == head and gap.size >= part.width), None)
                ):
                    return None
                feeder = gap.seat(part)
            is_locked = feeder in self.problem.locked[head]
            feeders[index] = (
                self.arrays.part_number[part.name],
                self.arrays.slot_of(head, feeder),
                is_locked,
                0,
                0,
            )
        return feeders

    def _arrange(
        self,
        feeders: Records,
        sharing: k.Sharing,
        orders: list[Ints],
        rng: np.random.Generator,
        moves: int,
        run: Run,
    ) -> None:
        job, schedule = self.job, self.arrays.blank_schedule(feeders, 0)
        walk, loads = new_walk(job, schedule, np.zeros((0, 0), np.int64), rng), sharing.reels["load"]
        softness, each = _SEATING_SOFTNESS * sharing.heads["placement"].mean(), moves // _SEATING_STEPS + 1
        usual = max(1, loads.mean())
        for heat in np.geomspace(_SEATING_HOT * usual, _SEATING_COLD * math.sqrt(usual), _SEATING_STEPS):
            # Moves between heads change which spindles hold which nozzles, so that is worked out afresh.
            seating = self._seating(feeders, loads, _nozzle_grids(sharing, orders))
            travel = np.bincount(sharing.reels["head"], loads * self._travel[feeders["slot"]], len(job.heads))
            walk.workloads[:] = sharing.estimates + travel
            for done in range(0, each, _SLICE):
                if run.should_stop():
                    return
                heats = np.array([heat * seating.gang_saving, softness])
                arrange(job, schedule, walk, seating, sharing, min(_SLICE, each - done), heats)

    def _seating(self, feeders: Records, loads: Ints, grids: list[Ints]) -> Seating:
        slots, spindles = self.job.slots, self.machine.spindles
        longest = int((slots["rack_end"] - slots["rack_start"]).max())
        return Seating(
            picks=self._angle_shares[feeders["part"]] * loads[:, None],
            travel=self._travel,
            holders=np.array([_holders(grid, len(self.arrays.nozzles)) for grid in grids]),
            spindle_bits=sum(2**spindles - 1 << bit for bit in range(0, _MASK_BITS - spindles, spindles + 1)),
            gang_saving=stroke_seconds(self.machine),
            savings=np.full((2, len(slots)), float(NONE)),
            left=np.zeros((self._angle_shares.shape[1], longest)),
            fits=np.zeros(longest, np.int64),
        )

    def _fill(self, feeders: Records, loads: Ints, grids: list[Ints]) -> Schedule:
        """Each nozzle type's spindles take its placements in the order of their feeders along the racks."""
        job, first = self.job, 0
        schedule = self.arrays.blank_schedule(feeders, sum(map(len, grids)))
        feeder_of = np.repeat(np.arange(len(feeders)), loads)
        slots = feeders["slot"][feeder_of]
        queue = np.lexsort((slots, job.placements["nozzle"], job.slots["head"][slots]))
        for head, grid in enumerate(grids):
            join_ring(schedule, head, first, len(grid))
            numbers, spindles = np.nonzero(grid >= 0)
            orders = np.cumsum(grid >= 0, axis=1)[numbers, spindles] - 1
            chosen = np.empty(len(numbers), np.int64)
            chosen[np.argsort(grid[numbers, spindles], kind="stable")], queue = np.split(
                queue, [len(numbers)]
            )
            for name, values in (("placement", chosen), ("spindle", spindles), ("feeder", feeder_of[chosen])):
                schedule.picks[name][first + numbers, orders] = values
            schedule.rounds["size"][first : first + len(grid)] = (grid >= 0).sum(axis=1)
            schedule.nozzles[first : first + len(grid)] = np.where(grid >= 0, grid, ~grid)
            first += len(grid)
        return schedule


def _rates(machine: Machine, head: Head) -> tuple[float, float, float, float]:
    """Roughly, the seconds for a placement, and the further ones for a round, a nozzle change and a reel."""
    step, board = machine.axis_x.time(machine.spindle_pitch), Point(0, 0)
    slots = (rack.slot(slot) for rack in head.racks for slot in (0, rack.slots // 2, rack.slots - 1))
    trip = min(
        machine.move(slot, head.camera or slot)
        + machine.move(head.camera or slot, board)
        + machine.move(board, slot)
        for slot in slots
    )
    viewing = machine.vision_time + step if head.camera else 0.0
    placement = machine.place_time + viewing + machine.pick_time + 1.5 * step
    return placement, max(trip - 2 * step, trip / 4), machine.drop_time + machine.grab_time + 3 * step, step


def _travel(machine: Machine, head: Head) -> Floats:
    """For each slot, a placement's share of the way there and back."""
    board, slots = Point(0, 0), (rack.slot(slot) for rack in head.racks for slot in range(rack.slots))
    lens = head.camera or board
    trips = [
        machine.move(board, slot) + machine.move(slot, lens) + _SPREAD * machine.axis_x.time(slot.x - lens.x)
        for slot in slots
    ]
    return np.array([trip / machine.spindles for trip in trips])


def _spindle_order(spindles: int, rng: np.random.Generator) -> Ints:
    """Which track each spindle takes. Like nozzles stay side by side, but any may be at either end."""
    turn = rng.integers(spindles) if rng.random() < _TURNED else 0
    return np.roll(np.arange(spindles), turn)[:: rng.choice((1, -1))]


def _nozzle_grids(sharing: k.Sharing, orders: list[Ints]) -> list[Ints]:
    return [_nozzle_grid(sharing, head)[:, order] for head, order in enumerate(orders)]


def _nozzle_grid(sharing: k.Sharing, head: int) -> Ints:
    """The nozzle of each round and spindle, with its bits inverted where the spindle is idle."""
    k.plan_nozzles(sharing, head)
    types = np.argsort(-sharing.loads[head], kind="stable")[: np.count_nonzero(sharing.loads[head])]
    lengths = sharing.lengths[types]
    grid = np.zeros((lengths.sum(axis=0).max(initial=0), lengths.shape[1]), np.int64)
    for spindle in range(grid.shape[1] if len(grid) else 0):
        track = np.repeat(types, lengths[:, spindle])
        grid[: len(track), spindle], grid[len(track) :, spindle] = (
            track,
            ~(track[-1] if len(track) else types[0]),
        )
    return grid


def _holders(grid: Ints, nozzles: int) -> list[int]:
    """As in a Seating.

    A phase is the rounds with one set of nozzles, and counts if it is long for that type.
    """
    holders, spindles = [0] * nozzles, grid.shape[1]
    phases = Counter(map(tuple, grid.tolist())).most_common()
    rounds: Counter[int] = Counter()
    for phase, count in phases:
        rounds.update(dict.fromkeys(phase, count))
    for bit, (phase, count) in zip(range(0, _MASK_BITS - spindles, spindles + 1), phases, strict=False):
        for spindle, nozzle in enumerate(phase):
            if nozzle >= 0 and count >= _PHASE_SHARE * rounds[nozzle]:
                holders[nozzle] |= 1 << bit + spindle
    return holders
