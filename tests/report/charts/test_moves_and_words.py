"""The yamazumi and its kin mark moved tasks, and never split a word."""

import re
from dataclasses import replace

import pytest
from ergobalance import Problem, Task, check, figures
from ergobalance.report.charts import lettering, products
from hypothesis import given, settings
from hypothesis import strategies as st

NAMES = (
    "Getriebegehäusedeckel festziehen",
    "Run-stitch the collar",
    "ติดตั้งฝาครอบ เกียร์",
    "커버를 장착",
)


def line(layout, assignment):
    tasks = [
        Task(task, time, station=at, side="L", station_side="L", product_times={"A": time})
        for task, time, at in [("a", 10, 1), ("b", 20, 1), ("c", 6, 2)]
    ]
    return check(Problem(tasks, cycle_time=40, layout=layout), assignment=assignment)


def dots(axes):
    marks = (each for each in axes.collections if each.get_label() == "Moved task")
    return [tuple(place) for each in marks for place in each.get_offsets()]


def keys(chart):
    legends = filter(None, [*chart.legends, *(axes.get_legend() for axes in chart.axes)])
    return {text.get_text() for legend in legends for text in legend.get_texts()}


@pytest.mark.parametrize(
    ("draw", "layout"),
    [
        (figures.yamazumi, "straight"),
        (figures.yamazumi, "two-sided"),
        (figures.product_yamazumi, "straight"),
        (figures.u_plan, "u"),
        (figures.time_chart, "two-sided"),
    ],
)
def test_only_a_moved_task_is_marked_and_in_the_legend(draw, layout):
    moved, unmoved = draw(line(layout, [1, 2, 2])), draw(line(layout, None))
    assert {len(dots(axes)) for axes in moved.axes} == {1}
    assert not any(map(dots, unmoved.axes))
    assert keys(moved) - keys(unmoved) == {"Moved task"}


def test_a_move_is_marked_where_it_was_and_where_it_is():
    before, after = figures.before_and_after(line("straight", [1, 2, 2])).axes
    assert dots(before) + dots(after) == [pytest.approx((0.58, 20)), pytest.approx((1.58, 10))]


def test_moves_are_marked_where_tasks_are_too_many_to_draw(monkeypatch):
    monkeypatch.setattr(products, "_MOST_BLOCKS", 1)
    assert all(map(dots, figures.product_yamazumi(line("straight", [1, 2, 2])).axes))


@settings(max_examples=150)
@given(st.sampled_from(NAMES), st.floats(1, 200), st.floats(1, 60))
def test_a_label_has_whole_words_in_their_order_and_fits(name, width, height):
    if label := lettering.task_label("T-10", name, width, height, 9):
        words, whole = label.text.removesuffix("…").split(), ["T-10", *name.split()]
        assert words == whole[: len(words)]
        assert label.text.endswith("…") == (1 < len(words) < len(whole))
        lines = label.text.split("\n")
        assert max(map(lettering.ems, lines)) * label.size <= width + 1e-9
        assert len(lines) * label.size <= height


def test_a_long_word_shrinks_and_then_gives_way_to_the_id():
    labels = [
        lettering.task_label("7", "Getriebedeckel", width, 30, 9) for width in (90, 60, 40, 2)
    ]
    assert labels == [("7 Getriebedeckel", 9), ("7\nGetriebedeckel", 7), ("7", 9), None]


def test_chinese_wraps_but_is_cut_only_at_a_stop():
    def text(width, height):
        return lettering.task_label("7", "安装前轮，拧紧螺栓", width, height, 6).text

    assert [text(40, 30), text(45, 8), text(25, 8)] == [
        "7 安装前轮，\n拧紧螺栓",
        "7 安装前轮…",
        "7",
    ]


def test_drawn_labels_stay_in_their_bars_and_stations_keep_whole_words():
    tasks = [Task(str(at), 10, name=NAMES[at % 2], station=1 + at // 2) for at in range(16)]
    names = [f"Vormontage Hinterachse links {at}" for at in range(7)] + ["Endkontrolle" * 3]
    problem = replace(Problem(tasks), station_names=names)
    chart = figures.yamazumi(check(problem))
    chart.draw_without_rendering()
    (axes,) = chart.axes
    bar = axes.transData.transform((0.84, 0))[0] - axes.transData.transform((0, 0))[0]
    assert max(text.get_window_extent().width for text in axes.texts) <= bar
    *ticks, last = (each.get_text() for each in axes.get_xticklabels())
    assert set(re.split("[ …]", " ".join(ticks))) <= set(" ".join(names).split())
    assert (len(set(ticks)), last) == (7, "#8")
