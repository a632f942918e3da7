import pyqtgraph as pg
import pytest


@pytest.fixture
def disk(user):
    user.open_sample("suppliers-hard-disk")
    user.solve()
    user.wait_until(lambda: not user.workspace.frontier.is_running)
    return user


def chosen(user):
    matrix = user.page.view.matrix
    offers = [matrix.offers[matrix.chosen(line)] for line in range(matrix.rowCount())]
    return {offer["Component"]: offer["Supplier"] for offer in offers}


def test_the_matrix_shows_the_choice_and_sorts_by_yield_lost(disk):
    assert chosen(disk) == disk.workspace.result.solution["choices"]
    disk.page.view.order.choose(True)
    assert list(chosen(disk))[:3] == ["C02", "C04", "C01"]  # At yields of 0.9874, 0.9910 and 0.9937.


def test_clicking_the_frontier_shows_that_choice_which_can_be_adopted(disk):
    chart, top = disk.page.inspector.frontier.chart, disk.workspace.frontier.points[-1]
    spot = chart.view.mapFromScene(
        chart.axes.getViewBox().mapViewToScene(pg.Point(top.spend, top.value.value))
    )
    disk.click(chart.view.viewport(), spot)
    assert (chosen(disk)["C01"], chosen(disk)["C02"], chosen(disk)["C04"]) == ("S6", "S8", "S7")
    assert not disk.page.run_panel.apply_button.isEnabled()
    disk.press("Use this budget")
    assert disk.workspace.data.settings["Budget"] == top.spend
    disk.wait_until(lambda: not disk.workspace.is_solving)
    assert 100 * disk.workspace.result.objective == pytest.approx(top.value.value)


def test_an_offer_is_locked_or_excluded_from_the_matrix(disk):
    view = disk.page.view
    for line, offer, command in ((0, 6, view.lock), (2, 5, view.exclude)):
        disk.click(view.grid.viewport(), view.grid.visualRect(view.matrix.index(line, 1)).center())
        view.grid.setCurrentIndex(view.matrix.index(line, offer))
        command.trigger()
    assert disk.workspace.is_out_of_date
    assert disk.page.inspector.frontier.isHidden()
    choices = disk.solve().solution["choices"]
    assert choices["C01"] == "S6"
    assert choices["C03"] != "S5"


def test_unfinished_offers_can_be_shown(disk):
    editor = disk.page.data_tab.editors["Offers"]
    editor.rows_model.enter([(0, 2, "good"), (1, 3, ""), (2, 0, ""), (66, 1, "New")], "Edit")
    assert not disk.page.view.grab().isNull()
    assert disk.page.problems.count() == 6
