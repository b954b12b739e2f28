"""A result or a sweep as one web page that needs nothing else."""

import re
from io import StringIO
from pathlib import Path

import matplotlib
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup
from matplotlib.figure import Figure

from ergobalance.ergonomics.levels import Level
from ergobalance.report import charts, indices, layout_charts, layouts, plant, tables, text, wording
from ergobalance.report.drawing import COLOURS, INKS
from ergobalance.result import Result, Sweep


def page(subject: Result | Sweep, command: str | None) -> str:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: value if isinstance(value, Markup) else text.shown(value),
    )
    environment.filters.update(svg=_svg, figure=text.figure, percent=text.percent)
    environment.globals.update(
        figures=charts,
        indices=indices,
        layouts=layouts,
        layout_charts=layout_charts,
        plant=plant,
        tables=tables,
        wording=wording,
        levels=Level,
        colours=COLOURS,
        inks=INKS,
    )
    template = environment.get_template("sweep.html" if isinstance(subject, Sweep) else "line.html")
    tasks = {task.id: task for task in subject.problem.tasks}
    return template.render(subject=subject, problem=subject.problem, tasks=tasks, command=command)


def _svg(chart: Figure) -> Markup:
    drawing = StringIO()
    # Text stays text, so the browser's fonts supply the letters that matplotlib's lack.
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        metadata = dict.fromkeys(["Creator", "Date", "Format", "Type"])
        chart.savefig(drawing, format="svg", metadata=metadata)
    # Inside a page it needs no prologue or namespaces, and its groups' ids would clash.
    opening, _, body = drawing.getvalue().partition("<svg ")[2].partition(">")
    view_box = re.findall(r'viewBox="[^"]*"', opening)[0]
    return Markup(f"<svg {view_box}>" + re.sub(r'<g id="[^"]*"', "<g", body))
