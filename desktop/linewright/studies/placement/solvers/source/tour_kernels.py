"""The links between a head's rounds, and the short-segment moves that improve a tour of them."""

from linewright.core.kernel import Floats, Ints, inner_kernel
from linewright.studies.placement.solvers.timing_kernels import Job, Schedule, link_time

_LONGEST_SEGMENT = 3


@inner_kernel
def time_links(job: Job, schedule: Schedule, first: int, start: int, links: Floats) -> None:
    """From the rounds numbered from ``start`` to each of a head's, which are numbered from ``first``."""
    for row in range(links.shape[0]):
        for column in range(links.shape[1]):
            links[row, column] = link_time(job, schedule, start + row, first + column)


@inner_kernel
def move_segments(links: Floats, following: Ints) -> bool:
    """One pass, in which each short segment goes where it saves most. Says whether any moved."""
    improved = False
    for before in range(len(following)):
        last = before
        for _ in range(min(_LONGEST_SEGMENT, len(following) - 2)):
            first, last = following[before], following[last]
            beyond = following[last]
            saved = links[before, first] + links[last, beyond] - links[before, beyond]
            best, least, host = before, saved - 1e-9, beyond
            while host != before:
                added = links[host, first] + links[last, following[host]] - links[host, following[host]]
                if added < least:
                    best, least = host, added
                host = following[host]
            if best != before:
                following[before], following[last], following[best] = beyond, following[best], first
                improved = True
                break
    return improved
