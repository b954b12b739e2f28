"""The colours of the levels."""

from itertools import pairwise

from ergobalance.report.colours import COLOURS, INKS
from matplotlib.colors import to_rgb


def test_the_levels_differ_in_lightness_alone():
    def luminance(colour):
        red, green, blue = (each**2.2 for each in to_rgb(colour))
        return 0.05 + 0.2126 * red + 0.7152 * green + 0.0722 * blue

    assert all(light > 1.4 * dark for light, dark in pairwise(map(luminance, COLOURS.values())))
    for level, colour in COLOURS.items():
        dark, light = sorted(map(luminance, (colour, INKS[level])))
        assert light > 4.5 * dark
