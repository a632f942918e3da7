"""How often the heuristics reach the hard disk's optimum, and how fast the exact solver proves one."""

import numpy as np

from linewright.core.run import Run
from linewright.project.samples import samples
from linewright.studies.suppliers import STUDY, generator, tables

RUNS = 30


def success_rates() -> None:
    disk = next(sample.entry.data for sample in samples() if sample.entry.study is STUDY)
    print(f"Runs of {RUNS} that reached the optimum in 1 s, and the slowest of those to get there")
    for solver, parameters in [(s.name, {}) for s in STUDY.solvers[1:]] + [
        (s, {"Leader": 0.0}) for s in ("iaco", "aco")
    ]:
        cells = []
        for budget in (29, 30, 31):
            data = disk.with_setting(tables.BUDGET, budget)
            optimum, times = 100 * STUDY.solve(data).objective * (1 - 1e-12), []
            for seed in range(RUNS):
                STUDY.solve(data, solver, parameters, run := Run(seed, time_limit=1))
                times += [point.seconds for point in run.progress.stages[0].points if point.best >= optimum][
                    :1
                ]
            cells.append(f"{budget}: {len(times):2} ({max(times, default=0):.2f} s)")
        print(f"{solver:5} {'Leader=0' if parameters else '':9}", *cells, sep="   ")


def proofs() -> None:
    print("\n2,000 components x 20 offers, with both rating limits")
    rng = np.random.default_rng(0)
    kinds = {
        "varied components": [
            generator.catalogue(2_000, 20, rng, tightness=0.2 + 0.05 * n) for n in range(10)
        ],
        "alike components": [generator.lookalikes(2_000, 20, rng) for _ in range(10)],
    }
    for kind, cases in kinds.items():
        results = [STUDY.solve(data) for data in cases]
        proved, seconds = sum(r.status == "optimal" for r in results), [r.seconds for r in results]
        print(
            f"{kind}: {proved} of {len(cases)} proved, median {np.median(seconds):.2f} s, longest "
            f"{max(seconds):.2f} s"
        )


if __name__ == "__main__":
    success_rates()
    proofs()
