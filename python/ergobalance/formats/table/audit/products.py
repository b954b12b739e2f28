"""Whether several time columns are those of several products, which are averaged."""

from ergobalance.base.errors import listing
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.formulas import Formula
from ergobalance.formats.table.headers import Certainty
from ergobalance.formats.table.layout import Column
from ergobalance.formats.table.proposals import Proposal, Refused
from ergobalance.formats.table.vocabulary import (
    PRODUCT_WORDS,
    TIME_PARTS,
    TIME_STAGES,
    has_word,
    key_of,
    words_of,
)

# A time with its allowances is in one ratio to the time without them, but for rounding.
_RATIO_SPREAD = 1.02
_FEWEST_RATIOS = 4


def refuse_parts_and_stages(reading: Reading) -> None:
    """Raises `Refused` if several time columns look like parts or stages of one time."""
    columns, headers = reading.layout.having("time"), reading.layout.headers
    if len(columns) < 2 or reading.is_time_chosen:
        return
    names = [column.meaning.qualifier or "" for column in columns]
    guessed = [column for column in columns if column.meaning.certainty > Certainty.EXACT]
    are_parts = any(key_of(name) in TIME_PARTS for name in names)
    # A product may be called New or Basic, so an exact name needs such a word in every column.
    stages = [not TIME_STAGES.isdisjoint(words_of(name)) for name in names]
    are_stages = all(stages) or (guessed and any(stages)) or _are_in_one_ratio(reading, guessed)
    if not (are_parts or are_stages):
        return
    proposals = [
        Proposal({"columns": {"time": reading.name_of(column.index)}}, is_likely=True)
        for column in columns
    ]
    if are_parts:
        whole = Formula("sum", [column.index for column in columns]).text(headers)
        proposals.insert(0, Proposal({"columns": {"time": whole}}, "if the worker does them all"))
    products = {column.meaning.label: reading.name_of(column.index) for column in columns}
    proposals.append(Proposal({"columns": products}, "if they are products after all"))
    raise Refused(
        f"The columns {listing([repr(column.header) for column in columns])} look like "
        f"{'parts' if are_parts else 'stages'} of one time, and not like the times of products.",
        proposals,
        "Add a column headed time that holds the worker's whole time.",
    )


def _are_in_one_ratio(reading: Reading, columns: list[Column]) -> bool:
    """Returns whether one column is a fixed multiple of another, unless they name products.

    `Time A` and `Time model 2` name products, whatever their numbers.
    """
    worded = [column for column in columns if _is_a_plain_word(column.meaning.qualifier or "")]
    if len(worded) < 2:
        return False
    pairs = set(
        zip(reading.numbers(worded[0].index), reading.numbers(worded[-1].index), strict=True)
    )
    ratios = [one / other for one, other in pairs if one and other]
    if len(ratios) < max(len(pairs), _FEWEST_RATIOS) or set(ratios) == {1}:
        return False
    return max(ratios) <= _RATIO_SPREAD * min(ratios)


def _is_a_plain_word(name: str) -> bool:
    return len(name) > 2 and not (has_word(name, PRODUCT_WORDS) or any(map(str.isdigit, name)))
