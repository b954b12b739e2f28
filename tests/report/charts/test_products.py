"""The yamazumi charts by product."""

import pytest
from ergobalance import InputError, check, figures
from support.mixed_lines import by_hand, cab, tight
from support.printed_lines import example


def titles(chart):
    return [axes.get_title("left") for axes in chart.axes]


def test_each_product_has_its_own_times_and_each_station_its_window():
    chart = figures.product_yamazumi(check(by_hand()))
    assert titles(chart) == ["Mean, by demand", "A, 3 units", "B, 3 units"]
    for axes, tops in zip(chart.axes, ([9.5, 10], [14, 8], [5, 12]), strict=True):
        assert [path.vertices[:, 1].max() for path in axes.collections[0].get_paths()] == tops
        assert list(axes.patches[0].get_data().values) == [16, 15]


def test_a_bar_over_the_window_is_marked():
    chart = figures.product_yamazumi(check(cab(window=750)), ["Forest", "Premium"])
    marked = [
        [list(line.get_xdata()) for line in axes.lines if line.get_label() == "Over the window"]
        for axes in chart.axes
    ]
    assert marked == [[], [], [[3, 4]]]


def test_of_many_products_the_longest_are_drawn_and_the_rest_counted():
    result = check(tight(8, 40, 40))
    chart = figures.product_yamazumi(result)
    assert "9 of 40 products" in chart.get_supxlabel()
    drawn = [title.partition(",")[0] for title in titles(chart)[1:]]

    def longest(product):
        return max(station.product_times[product] for station in result.stations)

    assert min(map(longest, drawn)) >= max(map(longest, {*result.problem.products} - {*drawn}))


def test_what_cannot_be_drawn_is_refused():
    with pytest.raises(InputError, match=r"no product 'C'\. The products are A, B"):
        figures.product_yamazumi(check(by_hand()), ["C"])
    with pytest.raises(InputError, match="No task has times by product"):
        figures.product_yamazumi(check(example("pump-line")))
