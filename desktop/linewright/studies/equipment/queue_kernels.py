"""One station with random arrivals and exponential tools. Rates are in lots an hour."""

import numpy as np

from linewright.core.kernel import Floats, Ints, kernel
from linewright.flow.network import FASTEST, IDLE_RULES, PROPORTIONAL

BY_CAPACITY, FASTEST_FIRST = IDLE_RULES.index(PROPORTIONAL), IDLE_RULES.index(FASTEST)


@kernel
def pooled_waits(arrivals: float, tools: Ints, total_rates: Floats) -> Floats:
    """The mean wait with so many equal tools sharing each total rate (Erlang C). Infinite if overloaded."""
    waits = np.full(len(tools), np.inf)
    for index in range(len(tools)):
        utilisation = arrivals / total_rates[index]
        if utilisation < 1:
            offered, turned_away = tools[index] * utilisation, 1.0
            for tool in range(1, tools[index] + 1):  # Erlang B by recursion, since factorials overflow.
                turned_away = offered * turned_away / (tool + offered * turned_away)
            waits[index] = (
                turned_away / (1 - utilisation * (1 - turned_away)) / (total_rates[index] - arrivals)
            )
    return waits


@kernel
def _transitions(arrivals: float, counts: Ints, rates: Floats, rule: int, strides: Ints) -> Floats:
    """Rates between states of busy tools by type, as a band: [state, band + other - state]."""
    kinds = len(counts)
    band = strides[kinds - 1]
    moves = np.zeros((strides[kinds], 2 * band + 1))
    weights = np.empty(kinds)
    for state in range(len(moves)):
        total, fastest = 0.0, -1
        for kind in range(kinds):
            busy = state // strides[kind] % (counts[kind] + 1)
            weights[kind] = (counts[kind] - busy) * (rates[kind] if rule == BY_CAPACITY else 1.0)
            total += weights[kind]
            if busy < counts[kind] and (fastest < 0 or rates[kind] > rates[fastest]):
                fastest = kind
            moves[state, band - strides[kind]] = busy * rates[kind]
        for kind in range(kinds if total else 0):
            share = (1.0 if kind == fastest else 0.0) if rule == FASTEST_FIRST else weights[kind] / total
            moves[state, band + strides[kind]] = arrivals * share
    return moves


@kernel
def _steady_weights(moves: Floats) -> Floats:
    """By the elimination of Grassmann, Taksar and Heyman, which never subtracts and so loses no digits."""
    states, band = len(moves), moves.shape[1] // 2
    for state in range(states - 1, 0, -1):
        reach = min(band, state)
        downward = moves[state, band - reach : band]
        leaving = downward.sum()
        for gap in range(1, reach + 1):
            moves[state - gap, band + gap] /= leaving
            entering = moves[state - gap, band + gap]
            if entering > 0:
                onward = moves[state - gap, band + gap - reach : band + gap]
                for other in range(reach):
                    onward[other] += entering * downward[other]
    weights = np.zeros(states)
    weights[0] = 1.0
    for state in range(1, states):
        for gap in range(1, min(band, state) + 1):
            weights[state] += weights[state - gap] * moves[state - gap, band + gap]
        if weights[state] > 1e150:
            for earlier in range(state + 1):
                weights[earlier] *= 1e-150
    return weights


@kernel
def mixed_times(arrivals: float, counts: Ints, rates: Floats, rule: int) -> tuple[float, float]:
    """The exact mean processing time and wait with unlike tools. Put the largest count last, for speed."""
    strides = np.ones(len(counts) + 1, dtype=np.int64)
    tools, total_rate = 0, 0.0
    for kind in range(len(counts)):
        strides[kind + 1] = strides[kind] * (counts[kind] + 1)
        tools, total_rate = tools + counts[kind], total_rate + counts[kind] * rates[kind]
    weights = _steady_weights(_transitions(arrivals, counts, rates, rule, strides))
    utilisation = arrivals / total_rate
    queueing = weights[-1] * utilisation / (1 - utilisation)
    total, busy = queueing, queueing * tools
    for state in range(len(weights)):
        total += weights[state]
        for kind in range(len(counts)):
            busy += weights[state] * (state // strides[kind] % (counts[kind] + 1))
    return busy / total / arrivals, queueing / (1 - utilisation) / total / arrivals
