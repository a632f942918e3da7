"""A cycle time that no plan can beat. Where heads or racks differ, each term takes the most favourable."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from linewright.core.kernel import Floats
from linewright.studies.placement.machine import Axis, Machine
from linewright.studies.placement.problem import Placement, PlacementProblem

_MOST_PAIRS = 5_000_000


@lru_cache(maxsize=2)
def lower_bound(problem: PlacementProblem) -> float:
    """The work of all placements shared evenly, or that of a part which one head must place alone."""
    machine = problem.machine
    step = machine.axis_x.time(machine.spindle_pitch)
    alone = (
        _work(problem, placements, step)
        for name, placements in problem.by_part.items()
        if problem.parts[name].max_feeders == 1
    )
    return machine.board_time + max([_work(problem, problem.placements, 0) / len(machine.heads), *alone])


def _work(problem: PlacementProblem, placements: Sequence[Placement], between_picks: float) -> float:
    if not (count := len(placements)):
        return 0.0
    machine = problem.machine
    xs, ys = np.array([(each.x, each.y) for each in placements]).T
    out, back, to_camera = _trips(machine, ys)
    hops = _hops(machine, xs, ys)
    views = all(head.camera is not None for head in machine.heads)
    rounds = np.arange(1, count + 1)
    by_rounds = (
        count * (machine.place_time + views * machine.vision_time)
        + np.maximum(rounds, _fewest_strokes(problem, placements)) * machine.pick_time
        + rounds * to_camera
        + (count - rounds) * (views * machine.axis_x.time(machine.spindle_pitch) + between_picks)
        + hops.sum()
        + np.sort(out - hops).cumsum()
        + np.sort(back).cumsum()
    )
    return float(by_rounds[math.ceil(count / machine.spindles) - 1 :].min())


def _trips(machine: Machine, ys: Floats) -> tuple[Floats, Floats, float]:
    """The least time out to each placement, back from it, and from a rack to the camera."""
    outs, backs, to_camera = [], [], []
    for head in machine.heads[: machine.heads_per_machine]:
        seen = -ys if head.is_opposite else ys
        for rack_y in {rack.y for rack in head.racks}:
            start = rack_y if head.camera is None else head.camera.y
            outs.append(axis_times(machine.axis_y, seen - start))
            backs.append(axis_times(machine.axis_y, seen - rack_y))
            to_camera.append(machine.axis_y.time(start - rack_y))
    return np.min(outs, axis=0), np.min(backs, axis=0), min(to_camera)


def _hops(machine: Machine, xs: Floats, ys: Floats) -> Floats:
    """The least move to each placement from any other, with a different spindle.

    Each looks further and further along the order by y, until y alone would take longer than its best.
    """
    count = len(xs)
    if count == 1 or machine.spindles == 1:
        return np.zeros(count)
    order = np.argsort(ys, kind="stable")
    xs, ys, best = xs[order], ys[order], np.full(count, np.inf)
    for direction in (1, -1):
        looking = np.arange(count)
        for apart in range(1, count):
            looking = looking[looking + apart < count] if direction > 0 else looking[looking >= apart]
            along_y = axis_times(machine.axis_y, ys[looking + direction * apart] - ys[looking])
            may_gain = along_y < best[looking]
            looking, along_y = looking[may_gain], along_y[may_gain]
            if not len(looking) or apart * count > _MOST_PAIRS:
                best[looking] = along_y  # Giving up early can only lower the bound.
                break
            across = np.abs(xs[looking + direction * apart] - xs[looking])
            pitches = np.clip(np.round(across / machine.spindle_pitch), 1, machine.spindles - 1)
            along_x = axis_times(machine.axis_x, across - pitches * machine.spindle_pitch)
            best[looking] = np.minimum(best[looking], np.maximum(along_x, along_y))
    return best[np.argsort(order)]


def _fewest_strokes(problem: PlacementProblem, placements: Sequence[Placement]) -> int:
    machine = problem.machine
    by_angle: defaultdict[float, Counter[str]] = defaultdict(Counter)
    for each in placements:  # Rounded, so that angles which a stroke takes as equal fall together.
        by_angle[round(each.angle, 3) % 360 if machine.shared_rotation else 0][each.part] += 1
    return sum(
        max(
            math.ceil(counts.total() / machine.spindles),
            *(math.ceil(count / problem.parts[name].max_feeders) for name, count in counts.items()),
        )
        for counts in by_angle.values()
    )


def axis_times(axis: Axis, distances: Floats) -> Floats:
    distances = np.abs(distances)
    cruising = distances / axis.speed + axis.speed / axis.acceleration
    return np.where(
        distances <= axis.speed**2 / axis.acceleration, 2 * np.sqrt(distances / axis.acceleration), cruising
    )
