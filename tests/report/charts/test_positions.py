"""The chart of the operators through the day."""

import io
from dataclasses import replace

import pytest
from ergobalance import InputError, check, figures
from support.mixed_lines import by_hand, cab, tight
from support.printed_lines import MARKUP


def spans(collection):
    return [(min(ys), max(ys)) for ys in (path.vertices[:, 1] for path in collection.get_paths())]


def test_the_work_stops_at_the_window_and_the_overload_lies_beyond_it():
    first, second = figures.operator_positions(check(by_hand())).axes
    work, overload = map(spans, first.collections)
    assert work == [(0, 14), (4, 16), (6, 16), (6, 11), (1, 6), (0, 5)]
    assert (overload, spans(second.collections[1])) == ([(16, 18), (16, 20)], [(15, 16)])
    assert first.get_title("left") == "Station 1: overload 6 s on 2 units"


def test_one_overload_in_the_longest_day_still_shows():
    order = ["B", "A"] * 6000 + ["A", "B"] + ["B", "A"] * 3999
    problem = replace(by_hand(), demand={"A": 10_000, "B": 10_000}, order=order)
    chart = figures.operator_positions(check(problem), [1])
    (marks,) = (line for line in chart.axes[0].lines if line.get_marker() == "v")
    assert list(marks.get_xdata()) == [pytest.approx(12_001, abs=34)]
    assert "extremes of 67 units" in chart.get_supxlabel()


def test_of_many_stations_the_worst_are_drawn_and_the_rest_counted():
    result = check(tight(20, 3, 70))
    chart = figures.operator_positions(result)
    assert "8 worst of 20 stations" in chart.get_supxlabel()
    drawn = [axes.get_title("left").partition(":")[0].split()[1] for axes in chart.axes]
    overloads = {station.label: station.overload for station in result.stations}
    assert sorted(map(overloads.get, drawn)) == sorted(overloads.values())[-8:]


@pytest.mark.parametrize("draw", [figures.operator_positions, figures.product_yamazumi])
def test_names_are_not_read_as_formulas(draw):
    problem = replace(by_hand(r"$\x{$", MARKUP), station_names=[r"$\y{$", MARKUP])
    draw(check(problem)).savefig(io.BytesIO(), format="svg")


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match="--window 120%"):
        figures.operator_positions(check(cab()))
    with pytest.raises(InputError, match="no station 3"):
        figures.operator_positions(check(by_hand()), [3])
