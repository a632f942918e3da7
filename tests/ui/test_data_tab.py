import pytest
from PySide6.QtCore import QLocale, QPoint
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication


@pytest.fixture
def editor(user):
    user.open_sample("buffers-five-machines")
    user.keys("Ctrl+2")
    return user.page.data_tab.editors["Stations"]


def test_a_block_from_excel_is_pasted_as_one_step_and_grows_the_line(user, editor):
    QApplication.clipboard().setText("Wash\t45\t90\t5\r\nPack\t0:00:30\t\t\r\n")
    editor.go_to(4)
    user.keys("Ctrl+V")
    assert user.column("Station")[3:] == ["M4", "Wash", "Pack"]
    assert user.column("Cycle time (s)")[4:] == [45, 30]
    assert user.canvas.drawing.chains()[0][-1] == user.station("Pack")
    user.keys("Ctrl+Z")
    assert user.column("Station")[3:] == ["M4", "M5"]


def test_the_whole_table_is_copied_with_its_titles(user, editor):
    editor.setFocus()
    user.keys("Ctrl+A")
    user.keys("Ctrl+C")
    titles, first, *others = QApplication.clipboard().text().splitlines()
    assert titles.startswith("Station\tCycle time (s)\tMTBF (min)")
    assert (first, len(others)) == ("M1\t60\t20\t11\t\t\t8\t\t", 4)


def test_rows_are_moved_and_removed(user, editor):
    editor.go_to(2)
    user.keys("Alt+Up")
    assert user.column("Station") == ["M1", "M3", "M2", "M4", "M5"]
    user.keys("Ctrl+Del")
    assert user.column("Station") == ["M1", "M2", "M4", "M5"]


def test_solve_takes_in_a_half_typed_cell(user, editor):
    editor.go_to(0, "MTTR (min)")
    QTest.keyClicks(editor, "9")
    assert user.column("MTTR (min)")[0] == 11
    user.solve()
    assert user.workspace.solved.data.tables["Stations"][0]["MTTR (min)"] == 9


def test_clicking_a_problem_goes_to_its_cell(user, editor):
    editor.rows_model.enter([(3, 1, "-5")], "Edit")
    problems = user.page.problems
    user.click(problems.viewport(), problems.visualItemRect(problems.item(0)).center())
    assert (editor.currentIndex().row(), editor.currentIndex().column()) == (3, 1)


def test_numbers_follow_the_users_decimal_mark(user, editor):
    QLocale.setDefault(QLocale("de_DE"))
    try:
        editor.rows_model.enter([(0, 2, "1,250"), (1, 2, "1.250")], "Edit")
        assert user.column("MTBF (min)")[:2] == [1.25, 1250]
        assert editor.cell_text(0, 2) == "1,25"
    finally:
        QLocale.setDefault(QLocale.system())


def test_rows_are_typed_with_tab_and_enter_as_in_excel(user, editor):
    editor.go_to(5)
    for text, key in (("Saw", "Tab"), ("50", "Return"), ("Drill", "Tab"), ("70", "Return")):
        for letter in text:
            QTest.keyClicks(QApplication.focusWidget(), letter)
        user.keys(key)
    assert (user.column("Station")[5:], user.column("Cycle time (s)")[5:]) == (["Saw", "Drill"], [50, 70])


def test_one_value_fills_a_column_without_adding_a_row(user, editor):
    QApplication.clipboard().setText("45")
    editor.setFocus()
    header = editor.horizontalHeader()
    user.click(header.viewport(), QPoint(header.sectionViewportPosition(1) + 20, 8))
    editor.paste()
    assert user.column("Cycle time (s)") == [45] * 5
