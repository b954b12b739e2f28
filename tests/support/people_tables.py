"""A small synthetic line with skills, for the tests that read and save people."""

from ergobalance import read_problem

TASKS = """\
task,time_s,category_posture,skill,station,predecessors
A,20,3,weld,1,
B,10,1,,1,A
C,25,2,Glue,2,B
D,15,1,,3,C
"""
PEOPLE = """\
person,station,skills,pace,max_risk,max_risk_posture,max_load
Ann,1,weld; glue,,,,
Ben,2,GLUE,1.137,L3,,
Cy,3,,,,977,13.25
Di,,weld,0.9,,,
"""
TIMES = "task,Ann,Cy\nA,18.5,x\nD,,12\n"
SECRETS = ("1.137", "977", "13.25")
"""Figures of the people that nothing printed may show."""


def written(folder, **tables):
    """Writes each table as a CSV file, in which ` / ` ends a line, and returns their paths."""
    paths = {name: folder / f"{name}.csv" for name in tables}
    for name, text in tables.items():
        paths[name].write_text(text.replace(" / ", "\n"), encoding="utf-8")
    return paths


def staffed(folder, tasks=TASKS, **tables):
    """Returns the problem with these tables, each under the name of its reading option."""
    paths = written(folder, tasks=tasks, **tables)
    return read_problem(paths.pop("tasks"), **paths)


def codes(subject):
    return [warning.code for warning in subject.warnings]


def rows_in(text):
    return [line.split(",") for line in text.splitlines()]


def places(problem):
    return {person.name: person.station for person in problem.people}
