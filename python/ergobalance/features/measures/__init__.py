"""The ways in which the risk of a station is measured."""
