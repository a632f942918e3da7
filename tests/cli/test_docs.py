import re
import shlex

import pytest

from tests.helpers import ROOT

PAGES = {
    path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
}
PAGE = PAGES[ROOT / "docs/command-line.md"]


@pytest.mark.parametrize("line", re.findall(r"^\$ linewright (.*)", "\n".join(PAGES.values()), re.MULTILINE))
def test_the_manuals_commands_run(command, monkeypatch, line):
    monkeypatch.chdir(ROOT)
    assert command(*shlex.split(line))[0] == 0


def test_the_manuals_program_runs(capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], {})
    assert capsys.readouterr().out == "[7, 10, 10, 4]\n"
