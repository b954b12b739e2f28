"""Colours that can be told apart in grey, and with any colour blindness."""

from ergobalance.ergonomics.levels import Level

COLOURS = {Level.L1: "#d5e8f7", Level.L2: "#f0b93f", Level.L3: "#d95f1e", Level.L4: "#5c0f2e"}
"""Each is clearly darker than the one before."""
INKS = {Level.L1: "black", Level.L2: "black", Level.L3: "black", Level.L4: "white"}
"""For text on each colour."""
NEUTRAL, GREY = "#3f5568", "#b9c2ca"
SERIES = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442")
"""Okabe and Ito's."""
