"""Every load worth having on one line after each subset of the jobs. Parts and jobs are bits of a word."""

from typing import NamedTuple

import numpy as np

from linewright.core.kernel import Floats, Ints, kernel


class Bank(NamedTuple):
    """One line, without its fixed feeders.

    By subset of the jobs, ``needs`` holds its parts and ``running`` its minutes. ``users`` is by part.
    """

    needs: Ints
    running: Floats
    users: Ints
    widths: Ints
    mounts: Floats
    slots: int
    remove: float
    stop: float
    is_first_load_free: bool


class Labels(NamedTuple):
    """A label is a load, its minutes, and the label that it grew from by one family.

    A subset's labels run from its entry in ``starts`` to the next subset's.
    """

    starts: Ints
    loads: Ints
    minutes: Floats
    parents: Ints


@kernel
def total(parts: int, amounts: Floats) -> float:
    summed, part = 0.0, 0
    while parts >> part:
        summed += amounts[part] * (parts >> part & 1)
        part += 1
    return summed


@kernel
def lesser_parts(bank: Bank, later: int, mounts: Floats, removals: Floats) -> Ints:
    """For each part, those that should leave before it: no narrower, no dearer, and never needed sooner."""
    lesser = np.zeros(len(mounts), np.int64)
    for part in range(len(mounts)):
        for other in range(len(mounts)):
            if (
                other != part
                and not lesser[other] >> part & 1  # Of two that are alike, only one is the lesser.
                and not bank.users[other] & ~bank.users[part] & later
                and bank.widths[other] >= bank.widths[part]
                and mounts[other] <= mounts[part]
                and removals[other] <= removals[part]
            ):
                lesser[part] |= 1 << other
    return lesser


@kernel
def ways_to_clear(idle: int, excess: int, widths: Ints, lesser: Ints, ways: Ints) -> int:
    """List the sets of idle parts that just free ``excess`` slots. Gives their count, or -1 for too many."""
    pending, count = [(idle, 0, excess, 1 << 62)], 0
    for _ in range(len(ways)):
        undecided, leaving, lacking, narrowest = pending.pop()
        if lacking <= 0 < lacking + narrowest:
            ways[count], count = leaving, count + 1
        elif lacking > 0:
            chosen, on_offer = 0, 0
            for part in range(len(widths)):
                if undecided >> part & 1:
                    on_offer += widths[part]
                    chosen = chosen if lesser[part] & undecided else part
            if on_offer >= lacking:
                undecided ^= 1 << chosen
                width = widths[chosen]
                pending.append((undecided, leaving | 1 << chosen, lacking - width, min(narrowest, width)))
                for part in range(len(widths)):  # If it stays, so do its betters.
                    undecided &= ~((lesser[part] >> chosen & 1) << part)
                pending.append((undecided, leaving, lacking, narrowest))
        if not pending:
            return count
    return -1


@kernel
def outdoes(load: int, other: int, lead: float, mounts: Floats, removals: Floats) -> bool:
    """Whether a lead in minutes pays for turning the one load into the other."""
    return lead >= 0 and lead >= total(other & ~load, mounts) + total(load & ~other, removals)


@kernel
def label_subset(bank: Bank, labels: Labels, subset: int, ceiling: float, ways: Ints, most_steps: int) -> int:
    """Grow the labels of smaller subsets by each last family. Gives the steps taken, or -1 for too many."""
    starts, loads, minutes, parents = labels
    later, parts = (len(bank.needs) - 1) ^ subset, len(bank.widths)
    mounts, removals, widths = np.zeros(parts), np.zeros(parts), np.zeros(parts)
    for part in range(parts):
        widths[part], mounts[part] = bank.widths[part], bank.mounts[part] * (bank.users[part] & later != 0)
        # A free first load is taken to hold every part. One that leaves unused was never really on.
        removals[part] = bank.remove * (not bank.is_first_load_free or bank.users[part] & subset != 0)
    lesser = lesser_parts(bank, later, mounts, removals)
    end, steps, family = starts[subset], 0, 0
    while family != subset:
        family = (family - subset) & subset
        needed, before = bank.needs[family], subset ^ family
        if (family & (family - 1) and not bank.stop) or total(needed, widths) > bank.slots:
            continue
        for parent in range(starts[before], starts[before + 1]):
            load = loads[parent]
            begun = minutes[parent] + bank.running[family] + total(needed & ~load, bank.mounts)
            begun += bank.stop * (before != 0 or needed & ~load != 0)
            if begun > ceiling:
                continue
            excess = int(total(load | needed, widths)) - bank.slots
            count = ways_to_clear(load & ~needed, excess, bank.widths, lesser, ways)
            steps += count * (parts + end - starts[subset])
            if count < 0 or steps > most_steps or end + count > len(loads):
                return -1
            for way in range(count):
                grown, taken = (load | needed) ^ ways[way], begun + total(ways[way], removals)
                label = starts[subset]
                while label < end and not outdoes(
                    loads[label], grown, taken - minutes[label], mounts, removals
                ):
                    if outdoes(grown, loads[label], minutes[label] - taken, mounts, removals):
                        end -= 1
                        loads[label], minutes[label], parents[label] = loads[end], minutes[end], parents[end]
                    else:
                        label += 1
                if label == end:
                    loads[end], minutes[end], parents[end], end = grown, taken, parent, end + 1
    starts[subset + 1] = end
    return steps
