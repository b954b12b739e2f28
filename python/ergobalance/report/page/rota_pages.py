"""The report of a rota, and its page for the wall."""

from ergobalance.model.rota_plan import RotaPlan
from ergobalance.report import rota
from ergobalance.report.language.words import Words
from ergobalance.report.page.render import render
from ergobalance.report.page.wall import footnote, wall_of
from ergobalance.report.wording import rotation


def report(plan: RotaPlan, command: str | None) -> str:
    """Returns the HTML of a rota's report, which shows `command` as the way to run it again."""
    # The page for the wall needs no chart, and they take a second to load.
    from ergobalance.report.charts import days

    return render("rota.html", plan, command=command, days=days, rota=rota, rotation=rotation)


def wall(plan: RotaPlan, words: Words) -> str:
    """Returns the HTML of the rota for the wall."""
    parts = {"wall": wall_of(plan, words), "footnote": " ".join(footnote(plan, words))}
    return render("wall.html", plan, words=words, say=words.say, **parts)
