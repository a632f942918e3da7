from tests.sheets.board_files import DIALECTS
from tests.sheets.cases import write_text


def test_a_board_file_solves_with_nothing_else(command, tmp_path):
    (path := tmp_path / "a.mnb").write_text(DIALECTS["eagle"]["a.mnb"])
    status, result, _ = command("solve", path, "--solver", "simple", "--json")
    rounds = [each for head in result["solution"]["heads"] for each in head["rounds"]]
    assert (status, [pick[0] for each in rounds for pick in each["picks"]]) == (0, ["U1"])


def test_files_come_together_and_the_period_is_asked_for(command, tmp_path):
    demand = write_text(tmp_path / "Demand.csv", [("Board", "Wk 12", "Wk 13"), ("A", 5, 6), ("B", 7, 8)])
    a, b = (write_text(tmp_path / f"{name}.csv", [("Part", "Qty"), ("0402", 2)]) for name in "AB")
    arguments = ("inspect", demand, "--with", a, "--with", b, "--json")
    status, _, message = command(*arguments)
    assert status == 2
    assert "Choose Wk 12 or Wk 13. Here, give it with --period." in message
    status, read, _ = command(*arguments, "--period", "Wk 13")
    assert [row["Quantity"] for row in read["tables"]["Demand"]] == [6, 8]
    assert read["tables"]["BOM"] == [{"Board": board, "Part": "0402", "Quantity": 2} for board in "AB"]
