"""The compiled core's names, so that its `rust.Line` is told from the model's `Line`."""

from ergobalance._core import *  # noqa: F403
