"""Columns whose role is only a guess, and columns that were ignored though they may matter."""

from collections.abc import Iterator
from itertools import pairwise

from ergobalance.base.errors import quoted
from ergobalance.base.finding import Finding
from ergobalance.base.units import TIME
from ergobalance.ergonomics.scores import SCORES
from ergobalance.formats.sheet import is_not_given, text_of
from ergobalance.formats.table import vocabulary as known
from ergobalance.formats.table.audit.links import names_tasks
from ergobalance.formats.table.audit.reading import Reading
from ergobalance.formats.table.formulas import Formula
from ergobalance.formats.table.headers import Certainty, meaning_of, unit_of
from ergobalance.formats.table.layout import LINK_ROLES, Column
from ergobalance.formats.table.numbers import numbers_in
from ergobalance.formats.table.proposals import Doubt
from ergobalance.formats.table.stations import station_key

_MUST_NOT_BE_MISSED = {*LINK_ROLES, "ocra", *SCORES}
_OR_GIVE_A_ROLE = "{finding} If it matters, give its role with --column."


def doubtful_columns(reading: Reading, offered_as_links: int | None) -> Iterator[Doubt | Finding]:
    """Yields a warning for each guessed role, and for each ignored column that may matter."""
    yield from _guessed_roles(reading)
    yield from _counts_not_multiplied(reading)
    others = []
    for index in reading.unused:
        if index == offered_as_links:
            continue
        if doubt := _how_often(reading, index):
            yield doubt
        elif _is_left_out_by_a_flag(reading, index) or _is_always_once(reading, index):
            continue
        elif doubt := _by_header(reading, index):
            yield doubt
        elif reading.has_own_warning(index) or _is_unrelated(reading.layout.headers[index]):
            continue
        elif doubt := _by_content(reading, index):
            yield doubt
        elif index in reading.unexplained_numbers and not _only_identifies(reading, index):
            others.append(index)
    if others:
        yield Finding(
            "numbers_not_used",
            "The numbers under {headers!r:20} were not used. If such a column gives a time, how "
            "often a task is done, a station or a risk, give its role with --column.",
            headers=map(reading.layout.title, others),
            **reading.sheet.location(columns=others),
        )


def _guessed_roles(reading: Reading) -> Iterator[Finding]:
    for column in reading.layout.columns:
        if column.meaning.certainty != Certainty.HINT or column.role in ("task", "name"):
            continue
        role, about = quoted(column.meaning.label), reading.layout.about_column(column.index)
        if role == "time":
            yield Finding(
                "time_column_guessed",
                "{header!r} was taken for time. For another column: --column time=HEADER",
                **about,
            )
        elif column.role == "time":
            yield Finding(
                "product_time_guessed",
                "{header!r} was taken for {role}, the time of one product, and averaged with the "
                "others. If one column is the time itself: --column time=HEADER",
                role=role,
                **about,
            )
        else:
            yield Finding(
                "role_guessed",
                "{header!r} was taken for {role}. To ignore it: --column {role}=",
                role=role,
                **about,
            )


def _counts_not_multiplied(reading: Reading) -> Iterator[Finding]:
    def is_product(column: Column) -> bool:
        return column.header.lstrip("=").lower().startswith("product(")

    layout = reading.layout
    counts = [
        column.header
        for column in layout.columns
        if column.meaning.label.startswith(("lift_count", "ocra_actions"))
        and not is_product(column)
    ]
    if counts and any(map(is_product, layout.having("time"))):
        yield Finding(
            "count_not_multiplied",
            "The time is a product, but {headers!r} was taken as it stands, for a whole cycle. If "
            "it counts for one repeat, the index is too low: give it a product too.",
            headers=counts,
        )


def _is_unrelated(header: str) -> bool:
    """Returns whether a header is known not to matter, as `Idle time` is."""
    return known.key_of(header) in known.UNRELATED


def _is_left_out_by_a_flag(reading: Reading, index: int) -> bool:
    products = reading.layout.products
    meaning = meaning_of(reading.layout.headers[index], products)
    settled = {chosen.label for role in reading.chosen if (chosen := meaning_of(role, products))}
    return bool(meaning and {meaning.label, meaning.role} & settled)


def _by_header(reading: Reading, index: int) -> Finding | None:
    layout, header = reading.layout, reading.layout.headers[index]
    about = layout.about_column(index)
    if header and any(header == column.header for column in layout.columns):
        return Finding(
            "repeated_header_ignored",
            "A second {header!r} was ignored. If it holds tasks, move them under the first.",
            **about,
        )
    if meaning := meaning_of(header):
        if meaning.role == "time" and meaning.qualifier and meaning.certainty == Certainty.EXACT:
            return Finding(
                "product_time_ignored",
                "{header!r} was ignored, since the table also has a plain time.",
                **about,
            )
        return None
    roles = {known.ROLE_OF_NAME.get(word) for word in known.words_of(header[:120])}
    is_station = {"station", "name"} <= roles and not layout.having("station")
    if is_station or roles & _MUST_NOT_BE_MISSED:
        return Finding(
            "role_like_header_ignored",
            "{header!r} was ignored. If it matters, give its role with --column.",
            **about,
        )
    return None


def _is_always_once(reading: Reading, index: int) -> bool:
    is_frequency = known.has_word(reading.layout.headers[index], known.FREQUENCY_WORDS)
    return is_frequency and set(reading.numbers(index)) == {1}


def _how_often(reading: Reading, index: int) -> Doubt | Finding | None:
    layout, times = reading.layout, reading.layout.having("time")
    header = layout.headers[index]
    if not known.has_word(header, known.FREQUENCY_WORDS) or reading.has_own_warning(index):
        return None
    cells = set(zip(reading.cells(index), reading.numbers(index), strict=True))
    counts = {number or cell for cell, number in cells if not is_not_given(cell)}
    if counts == {1} or (len(counts) == 1 and not reading.holds_numbers(index)):
        return None
    warning = Finding(
        "frequency_ignored",
        "{header!r} was ignored, so each time counts once.",
        **layout.about_column(index),
    )
    advice = "{finding} If a task is not done once in each cycle, give its time for a whole cycle."
    if len(times) > 1:
        return warning.within(advice)
    return Doubt(
        warning,
        "{finding} If it tells how often a task is done in a cycle, this gives {summary}: {flags}",
        {"columns": {"time": Formula("product", [times[0].index, index]).text(layout.headers)}},
        advice,
    )


def _by_content(reading: Reading, index: int) -> Doubt | Finding | None:
    about, name = reading.layout.about_column(index), reading.name_of(index)
    if _is_a_rival_time(reading, index):
        warning = Finding(
            "rival_time_ignored",
            "{header!r} holds times too, but {used!r} was used.",
            used=reading.time_column.header,
            **about,
        )
        offer = "{finding} If the other is right, this gives {summary}: {flags}"
        return Doubt(warning, offer, {"columns": {"time": name}}, _OR_GIVE_A_ROLE)
    if _names_stations(reading, index):
        warning = Finding(
            "station_names_ignored", "{header!r} seems to name stations, but was ignored.", **about
        )
        if reading.layout.having("station"):
            offer = "{finding} If a task must stay there, this gives {summary}: {flags}"
            return Doubt(warning, offer, {"columns": {"fixed_station": name}}, _OR_GIVE_A_ROLE)
        offer = "{finding} If it is today's line, this gives {summary}: {flags}"
        return Doubt(warning, offer, {"columns": {"station": name}}, _OR_GIVE_A_ROLE)
    if names_tasks(reading, index):
        return Finding(
            "task_names_ignored",
            "{header!r} names other tasks, but was ignored. If it gives links, name it with "
            "--column. For a rule between tasks, use the columns together and apart.",
            **about,
        )
    if _names_time_units(reading, index):
        return Finding(
            "time_units_ignored",
            "{header!r} holds units of time, but was ignored. If they are those of the times, put "
            "the column next to them, with one unit in each row: s, min or h.",
            **about,
        )
    return None


def _is_a_rival_time(reading: Reading, index: int) -> bool:
    """Returns whether a column holds times, by its header or because the total row adds it up."""
    if reading.is_time_chosen or index not in reading.unexplained_numbers:
        return False
    if None in reading.numbers(index):
        return False
    header = reading.layout.headers[index]
    meaning = meaning_of(header)
    if (meaning and meaning.role == "time") or (len(header) > 1 and unit_of(header, "time")):
        return True
    totals = numbers_in(reading.sheet, index, reading.rows.skipped)
    column_sum = sum(filter(None, reading.numbers(index)))
    total_time = sum(filter(None, reading.numbers(reading.time_column.index)))
    # A cost is added up too, but only a time is of about the time's size.
    return total_time / 2 < column_sum < 2 * total_time and any(
        abs(total - column_sum) < 0.003 * column_sum for total in totals if total
    )


def _names_stations(reading: Reading, index: int) -> bool:
    words = known.words_of(reading.layout.headers[index][:120])
    has_word = any(known.ROLE_OF_NAME.get(known.singular(word)) == "station" for word in words)
    if reading.holds_numbers(index) and not has_word:
        return False
    cells = list(map(text_of, reading.cells(index)))
    names = [cell for cell in dict.fromkeys(cells) if not is_not_given(cell)]
    if stations := reading.layout.having("station"):
        stations_today = list(map(text_of, reading.cells(stations[0].index)))
        known_keys = set(map(station_key, set(stations_today)))
        return stations_today != cells and all(key in known_keys for key in map(station_key, names))
    # Codes differ only in their numbers, which rules most columns out at their second cell.
    first = station_key(names[0])
    is_no_series = first.words and (len(names) == len(cells) or "" in cells)
    if not has_word and (
        is_no_series or any(station_key(name).words != first.words for name in names)
    ):
        return False
    keys = {name: station_key(name) for name in set(cells)}
    if not all(keys[name].numbers or keys[name].words for name in names):
        return False
    if has_word or not first.words:  # `WS1` and `Station 2` have only their numbers as their keys.
        return True
    # Codes such as OP10 and OP20 that rise down the table, each for a few tasks.
    in_order = [keys[cell].numbers for cell in cells]
    return 1 < len(set(in_order)) < len(cells) and all(in_order) and in_order == sorted(in_order)


def _names_time_units(reading: Reading, index: int) -> bool:
    words = [cell for cell in set(reading.cells(index)) if isinstance(cell, str)]
    # A letter or two is a unit only under such a header, and matters only beside another.
    is_headed = len(words) > 1 and known.has_word(reading.layout.headers[index], known.UNIT_WORDS)
    return any(
        TIME.unit(word)
        for word in words
        if is_headed or (len(word) > 2 and word[:3].isalpha() and " " not in word)
    )


def _only_identifies(reading: Reading, index: int) -> bool:
    """Returns whether a column's numbers only label the rows, as serial numbers or codes do."""
    numbers, header = reading.numbers(index), reading.layout.headers[index]
    are_whole = all(number is not None and number % 1 == 0 for number in numbers)
    if len(set(numbers)) < len(numbers) or not are_whole:
        return False
    steps = {(later or 0) - (earlier or 0) for earlier, later in pairwise(numbers)}
    return steps <= {1} or steps == {10} or known.has_word(header, known.ID_NOUNS - {"n"})
