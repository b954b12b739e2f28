"""The solvers: a `Problem` goes in and a `Result` comes out."""

from ergobalance.solvers.checking import check
from ergobalance.solvers.front import export_model, solve
from ergobalance.solvers.sizing import size

__all__ = ["check", "export_model", "size", "solve"]
