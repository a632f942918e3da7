"""The source's evaluation of a string, and its operators. A string gives each board's line."""

from typing import NamedTuple

import numpy as np

from linewright.core.kernel import Floats, Ints, kernel

_TRIES = 10
_OVER_THE_HOURS = 1e9
"""So that any plan within the hours is kept before one that is over them."""
_LEAST_SPREAD = 1e-9


class Thesis(NamedTuple):
    """``job_minutes`` is by line and job, and ``eligible`` lists each job's ``choices`` of line first."""

    changes: Floats
    job_minutes: Floats
    change_minutes: Floats
    costs: Floats
    available: Floats
    eligible: Ints
    choices: Ints
    seeks_makespan: bool
    group_size: int


class Best(NamedTuple):
    """The best plan ever seen: its value, its string, and every line's jobs one line after another."""

    value: Floats
    string: Ints
    order: Ints


@kernel
def nearest_neighbour(changes: Floats, firsts: Ints, lasts: Ints) -> Ints:
    """The cheapest of the paths from every start, through stretches with these ends.

    The lowest wins a tie.
    """
    count = len(firsts)
    best, path, least = np.zeros(count, np.int64), np.zeros(count, np.int64), np.inf
    for start in range(count):
        for place in range(count):
            path[place] = place
        total, chosen = 0.0, start
        for place in range(count):
            if place:
                chosen, nearest = place, np.inf
                for other in range(place, count):
                    step = changes[lasts[path[place - 1]], firsts[path[other]]]
                    if step < nearest:
                        chosen, nearest = other, step
                total += nearest
                if total >= least:
                    break
            for later in range(chosen, place, -1):  # The rest stay in their order.
                path[later], path[later - 1] = path[later - 1], path[later]
        if total < least:
            best, path, least = path, best, total
    return best


@kernel
def sequence(changes: Floats, jobs: Ints, group_size: int, rng: np.random.Generator) -> Ints:
    """Deal the jobs at random into groups, order each group, then order the groups."""
    count = len(jobs)
    groups = -(-count // group_size)
    dealt, lengths = np.zeros((groups, group_size), np.int64), np.zeros(groups, np.int64)
    for job in jobs:  # Dealing in rising order keeps each group so.
        group = int(rng.random() * groups)
        while lengths[group] == group_size:
            group = (group + 1) % groups
        dealt[group, lengths[group]] = job
        lengths[group] += 1
    firsts, lasts = np.zeros(groups, np.int64), np.zeros(groups, np.int64)
    for group in range(groups):
        members = dealt[group, : lengths[group]].copy()
        for place, member in enumerate(nearest_neighbour(changes, members, members)):
            dealt[group, place] = members[member]
        firsts[group], lasts[group] = dealt[group, 0], dealt[group, lengths[group] - 1]
    order, filled = np.zeros(count, np.int64), 0
    for group in nearest_neighbour(changes, firsts, lasts):
        for place in range(lengths[group]):
            order[filled], filled = dealt[group, place], filled + 1
    return order


@kernel
def evaluate(thesis: Thesis, string: Ints, best: Best, rng: np.random.Generator) -> float:
    joined, filled = np.zeros(len(string), np.int64), 0
    value, over = 0.0, 0.0
    for line in range(len(thesis.costs)):
        count = 0
        for job in range(len(string)):
            if string[job] == line:
                joined[filled + count], count = job, count + 1
        minutes, previous = 0.0, -1
        for job in sequence(thesis.changes, joined[filled : filled + count], thesis.group_size, rng):
            minutes += thesis.job_minutes[line, job]
            if previous >= 0:
                minutes += thesis.change_minutes[line] * thesis.changes[previous, job]
            joined[filled], filled, previous = job, filled + 1, job
        value = max(value, minutes) if thesis.seeks_makespan else value + thesis.costs[line] * minutes
        over += max(0.0, minutes - thesis.available[line] - 1e-8)
    value += 10 * (thesis.costs.max() or 1.0) * over
    ranked = value * (1 + _OVER_THE_HOURS * (over > 0))
    if ranked < best.value[0]:
        best.value[0] = ranked
        for job in range(len(string)):
            best.string[job], best.order[job] = string[job], joined[job]
    return float(value)


def fitness(values: Floats) -> Floats:
    spread: Floats = values.max() - values
    return spread / spread.sum() if spread.sum() >= _LEAST_SPREAD else np.full(len(values), 1 / len(values))


@kernel
def roulette(cumulative: Floats, drawn: float) -> int:
    for member in range(len(cumulative)):
        if cumulative[member] > drawn:
            return member
    return len(cumulative) - 1


@kernel
def crossed(head: Ints, tail: Ints, cut: int) -> Ints:
    child = head.copy()
    for job in range(cut, len(child)):
        child[job] = tail[job]
    return child


@kernel
def cross(
    thesis: Thesis,
    strings: Ints,
    values: Floats,
    cumulative: Floats,
    place: int,
    best: Best,
    rng: np.random.Generator,
) -> tuple[Ints, float]:
    """The cheapest of two unlike parents and their children, or else the member in this place."""
    for _ in range(_TRIES):
        one, other = roulette(cumulative, rng.random()), roulette(cumulative, rng.random())
        is_unlike = False
        for job in range(strings.shape[1]):
            is_unlike |= strings[one, job] != strings[other, job]
        if is_unlike:
            cheaper = one if values[one] <= values[other] else other
            winner, least = strings[cheaper].copy(), values[cheaper]
            cut = 1 + int(rng.random() * (len(winner) - 1))
            for head, tail in ((one, other), (other, one)):
                child = crossed(strings[head], strings[tail], cut)
                value = evaluate(thesis, child, best, rng)
                if value < least:
                    winner, least = child, value
            return winner, least
    return strings[place].copy(), values[place]


@kernel
def mutate(
    thesis: Thesis, string: Ints, value: float, moved: int, best: Best, rng: np.random.Generator
) -> tuple[Ints, float]:
    """The cheaper of the string and a copy with so many boards moved to other lines."""
    child = string.copy()
    for _ in range(min(moved, len(child))):
        job = int(rng.random() * len(child))
        line = thesis.eligible[job, int(rng.random() * (thesis.choices[job] - 1))]
        child[job] = thesis.eligible[job, thesis.choices[job] - 1] if line == child[job] else line
    changed = evaluate(thesis, child, best, rng)
    return (child, changed) if changed < value else (string, value)


class Pass(NamedTuple):
    """One pass over the population. With ``is_exclusive``, a member is crossed or mutated but never both."""

    crossover: float
    mutation: float
    moved: int
    is_exclusive: bool


@kernel
def breed(
    thesis: Thesis,
    step: Pass,
    parents: tuple[Ints, Floats, Floats],
    children: tuple[Ints, Floats],
    first: int,
    end: int,
    best: Best,
    rng: np.random.Generator,
) -> None:
    """Fill these places of the next population, and evaluate each afresh."""
    strings, values, cumulative = parents
    for place in range(first, end):
        string, value, drawn = strings[place].copy(), values[place], rng.random()
        if drawn < step.crossover:
            string, value = cross(thesis, strings, values, cumulative, place, best, rng)
        if 0 <= (drawn - step.crossover if step.is_exclusive else rng.random()) < step.mutation:
            string, value = mutate(thesis, string, value, step.moved, best, rng)
        for job in range(len(string)):
            children[0][place, job] = string[job]
        children[1][place] = evaluate(thesis, string, best, rng)
