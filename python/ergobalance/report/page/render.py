"""A report or the station sheets, as one web page that needs nothing else."""

import re
from io import StringIO
from pathlib import Path
from typing import TYPE_CHECKING

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ergobalance.base import text
from ergobalance.ergonomics.levels import Level
from ergobalance.features import layout_of
from ergobalance.model.result import LaunchPlan, Result
from ergobalance.model.sweep import Sweep
from ergobalance.report import (
    alarms,
    budgets,
    changes,
    day,
    indices,
    labels,
    orders,
    privacy,
    readings,
    staffing,
    stations,
    tables,
)
from ergobalance.report.colours import COLOURS, INKS
from ergobalance.report.page import overview, station_sheets
from ergobalance.report.subjects import line_of
from ergobalance.report.wording import advice, caveats, facts, launch, provenance, summaries

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# The templates call their functions, under the last part of each module's name.
_MODULES = (
    *(alarms, budgets, changes, day, indices, labels, orders, privacy, staffing, stations, tables),
    *(advice, caveats, facts, launch, provenance, summaries),
    *(overview, readings, station_sheets),
)


def page(subject: Result | Sweep, command: str | None) -> str:
    """Returns the HTML of a report, which shows `command` as the way to run it again."""
    # The station sheets need none of these, which take a second to load.
    from ergobalance.report.charts import chart_named, positions, products, runs, yamazumi
    from ergobalance.report.charts import stations as charts

    drawn = {"charts": charts, "chart_named": chart_named, "runs": runs, "yamazumi": yamazumi}
    drawn |= {"positions": positions, "products": products}
    if isinstance(subject, Sweep):
        return render("sweep.html", subject, command=command, **drawn)
    if isinstance(subject, LaunchPlan):
        return render("launch.html", subject, command=command, **drawn)
    return render("line.html", line_of(subject), command=command, **drawn)


def render(template: str, subject: Result | Sweep, **names: object) -> str:
    """Returns a template filled in for a subject, with any further `names`."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else text.shown(value),
    )
    environment.filters.update(
        svg=_svg, figure=text.figure, counted=text.counted, plural=text.plural
    )
    environment.globals.update(
        {module.__name__.rpartition(".")[2]: module for module in _MODULES},
        layout=layout_of(subject.problem),
        levels=Level,
        colours=COLOURS,
        inks=INKS,
    )
    subject = privacy.for_print(subject)
    # Beside the stations' own times, the standard ones would give away each person's pace.
    problem = subject.as_worked if isinstance(subject, Result) else subject.problem
    return environment.get_template(template).render(subject=subject, problem=problem, **names)


def _svg(chart: "Figure") -> Markup:
    from ergobalance.report.charts.drawing import svg_text

    drawing = StringIO()
    # Text stays text, so the browser's fonts supply the letters that matplotlib's lack.
    with svg_text(stays_text=True):
        metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
        chart.savefig(drawing, format="svg", metadata=metadata)
    # Inside a page it needs no prologue or namespaces, and its groups' ids would clash.
    opening, _, body = drawing.getvalue().partition("<svg ")[2].partition(">")
    view_box = re.findall(r'viewBox="[^"]*"', opening)[0]
    return Markup(f"<svg {view_box}>" + re.sub(r'<g id="[^"]*"', "<g", body))
