"""Measure every target beside its peer: python benchmarks [PART...]

Each part prints its details as it goes, and one table of all the targets comes last. The whole takes about
40 minutes, on a machine that is doing nothing else.
"""

import importlib
import sys

from targets import print_targets

PARTS = (
    "simulation",
    "buffers",
    "suppliers",
    "equipment",
    "setups",
    "placement",
    "cores",
    "growth",
    "window",
)

if unknown := set(sys.argv[1:]) - set(PARTS):
    sys.exit(f"There is no part {', '.join(unknown)}. Choose from {', '.join(PARTS)}.")
print_targets(target for part in sys.argv[1:] or PARTS for target in importlib.import_module(part).targets())
