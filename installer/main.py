"""The command line of the build."""

import argparse
import shutil
import sys
import time

from installer import linux, macos, windows
from installer.steps import DIST, ROOT, BuildError

_BUILDS = {
    "linux": linux.build,
    "darwin": macos.build,
    "win32": windows.build,
    "wine": windows.build_under_wine,
}


def main() -> int:
    parser = argparse.ArgumentParser(description="Make the installer for this machine, and test it.")
    parser.add_argument("--wine", action="store_true", help="on Linux, make the Windows installer instead")
    under_wine = parser.parse_args().wine
    if sys.platform not in _BUILDS or (under_wine and sys.platform != "linux"):
        parser.error("Installers are made on Windows, macOS or Linux, and --wine is for Linux.")
    target, began = "wine" if under_wine else sys.platform, time.monotonic()
    work = ROOT / "build" / target
    if work.exists():
        shutil.rmtree(work)
    work.mkdir(parents=True)
    try:
        made = _BUILDS[target](work)
    except BuildError as error:
        print(f"The build failed. {error}", file=sys.stderr)
        return 1
    DIST.mkdir(exist_ok=True)
    made = made.replace(DIST / made.name)  # Only what has passed its test gets here.
    print(f"Made and tested {made} ({made.stat().st_size / 1e6:.0f} MB) in {time.monotonic() - began:.0f} s.")
    return 0
