"""Set Linewright up in a virtual environment and start it. `python run.py test` runs the tests."""

import hashlib
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def install() -> None:
    """Install the pinned versions, unless that was done for these very pins in this very folder."""
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    digest, stamp = hashlib.sha256(wanted + bytes(ROOT)).hexdigest(), ENVIRONMENT / "installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == digest:
        return
    print("Setting up Linewright. The first time takes a minute or two.", file=sys.stderr)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=sys.platform != "win32")
        pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
        subprocess.run(
            [*pip, "-c", "constraints.txt", "-e", ".[test]"], cwd=ROOT, stdout=sys.stderr, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        sys.exit("Setting up failed. Check the network and, on Debian or Ubuntu, install python3-venv.")
    stamp.write_text(digest)


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Linewright needs Python 3.11 or later.")
    install()
    if arguments[:1] == ["test"]:
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "2", *arguments[1:]], cwd=ROOT)
    program = subprocess.Popen([PYTHON, "-m", "linewright", *arguments])
    try:
        return program.wait()
    except KeyboardInterrupt:  # Ctrl-C reaches the program too, which then gives its best plan so far.
        return program.wait()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
