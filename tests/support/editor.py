"""Drives an editor's session without a browser, and makes random edits in it."""

import random

from ergobalance import InputError, check, read_problem
from ergobalance.editor import queries
from ergobalance.editor.commands import run_command
from ergobalance.editor.downloads import download
from ergobalance.editor.opening import session_for
from ergobalance.editor.outputs import Outputs


class Driver:
    """Each command is a method. A search has ended by the time that its method returns."""

    def __init__(self, source=None, reading=None, outputs=None, **options):
        self.session = session_for(source, reading or {}, options, outputs or Outputs())

    def __getattr__(self, name):
        def command(**arguments):
            notices = self.start(name, **arguments)
            if self.session.has_line and (job := self.session.searches.job):
                job.wait(60)
            return notices

        return command

    def start(self, command, /, **arguments):
        with self.session.changing():
            return run_command(self.session, command, arguments)

    def ask(self, query, /, **arguments):
        return queries.QUERIES[query](self.session, **arguments)

    @property
    def state(self):
        return queries.state(self.session)

    @property
    def scenario(self):
        return self.session.work.scenario

    @property
    def result(self):
        return self.scenario.result

    def download(self, folder, kind="workbook", **arguments):
        name, content = download(self.session, kind, **arguments)
        (folder / name).write_bytes(content)
        return folder / name

    def saved_check(self, folder):
        return check(read_problem(self.download(folder)), objective=self.scenario.objective)


def figures(result):
    """What a check tells of the stations. A workbook keeps about 15 digits of a number."""

    def rounded(value):
        if isinstance(value, dict):
            return {name: rounded(each) for name, each in value.items()}
        if isinstance(value, list):
            return list(map(rounded, value))
        return float(f"{value:.10g}") if isinstance(value, float) else value

    line = result.line_dict()
    line["broken"] = sorted((each.code, each.tasks, each.stations) for each in result.broken_rules)
    return rounded({key: line[key] for key in ("objective", "level", "broken", "stations")})


def random_command(view, details_of, chance: random.Random):
    """Returns a command that the page could send, given what it shows. Many are refused."""
    stations, settings = view["chart"]["stations"], view["settings"]
    station = chance.choice(stations)
    number, side = station["number"], chance.choice(station["lanes"])["side"]
    tasks = [task["id"] for each in stations for lane in each["lanes"] for task in lane["tasks"]]
    task, switch = chance.choice(tasks), chance.random() < 0.7
    cell = chance.choice(details_of(task)["cells"])
    value = chance.choice(cell["choices"] or [f"{float(cell['value'] or 1) * 1.25:.6g}", ""])
    cycle = f"{(view['chart']['cycle'] or 100) * chance.uniform(0.9, 1.15):.1f}"
    units = {each["product"]: str(chance.randint(0, 20)) for each in settings["demand"]}
    name = f"plan {chance.randint(1, 3)}"
    commands = [
        *[("move_task", {"task": task, "station": number, "side": side})] * 8,
        *[("undo", {})] * 3,
        ("redo", {}),
        ("pin_task", {"task": task, "is_pinned": switch}),
        ("ban_station", {"task": task, "station": number, "is_banned": switch}),
        ("pin_station", {"station": number, "is_pinned": not station["is_pinned"]}),
        ("add_station", {}),
        ("close_station", {"station": number}),
        *[("reopen_station", {"number": each["number"]}) for each in settings["closed"]],
        ("change_task", {"task": task, "cells": {cell["header"]: value}}),
        ("set_setting", {"name": "cycle_time", "typed": cycle}),
        ("set_setting", {"name": "max_risk", "typed": chance.choice(["", "L2", "L3"])}),
        ("set_demand", {"units": units, "working_time": ""}),
        ("set_layout", {"layout": chance.choice(settings["layouts"])}),
        ("set_leg", {"task": task, "leg": chance.choice(["entry", "exit"])}),
        ("set_operators", {"station": number, "operators": chance.randint(1, 3)}),
        ("keep_scenario", {"name": name}),
        ("open_scenario", {"name": name}),
    ]
    if settings["people"]:
        person = chance.choice(settings["people"])["name"]
        commands.append(("set_absent", {"person": person, "is_absent": not switch}))
        commands.append(("set_person", {"station": number, "person": person}))
    return chance.choice(commands)


def edit_at_random(driver, chance):
    """Makes one random edit, and returns its name, or `None` if it was refused."""
    view = driver.state["line"]
    name, arguments = random_command(view, lambda task: driver.ask("task", task=task), chance)
    try:
        driver.start(name, **arguments)
    except InputError:
        return None
    return name
