"""The solvers: a `Problem` goes in and a `Result` comes out."""

from ergobalance.solvers.front import export_model, solve

__all__ = ["export_model", "solve"]
