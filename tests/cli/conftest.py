import json

import pytest

from linewright.cli import main


@pytest.fixture
def command(capsys):
    """Run a command, and give its exit status, its output (parsed, with --json) and its messages."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        out, err = capsys.readouterr()
        return status, json.loads(out) if "--json" in arguments and out else out, err

    return run
