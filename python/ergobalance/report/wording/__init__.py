"""A result in words, the same in every kind of report."""

from ergobalance.report.wording.facts import answer
from ergobalance.report.wording.summaries import summary

__all__ = ["answer", "summary"]
