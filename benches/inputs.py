"""The benchmarks' data. One that lacks its data fails, and says where to get it."""

import pytest

_SITE = "https://assembly-line-balancing.de"
_NOT_PUBLISHED = (
    "These synthetic cases are not published. To run only what a clone can repeat, add "
    "-m standalone. `ergobalance generate GRAPH` makes cases of the same kind."
)
SOURCES = {
    "scholl": f"Unpack Scholl's data sets of 1993 there, from {_SITE}.",
    "otto-hard": f"The .alb files are in the set of Otto, Otto and Scholl (2013), at {_SITE}.",
    "two-sided": "The .alb files are those of Li, Tang and Zhang (2017), Comput. Oper. Res. 79.",
    "nissan": "The line is in table 6 of doi:10.1016/j.engappai.2011.05.001.",
    "workers": "The files and the published results are at github.com/mrpritt/ALWABP.",
    "people": _NOT_PUBLISHED,
    "ergo": _NOT_PUBLISHED,
    "mixed": _NOT_PUBLISHED,
    "launch": _NOT_PUBLISHED,
    "rota": _NOT_PUBLISHED,
    "stations": _NOT_PUBLISHED,
}
_TABLES = (
    "The table of reference values is not part of that download. docs/benchmarks.md gives its "
    "source and its columns."
)


class Data:
    """The folder of `--data`."""

    def __init__(self, folder):
        self.folder = folder

    def path(self, name):
        if self.folder and (self.folder / name).exists():
            return self.folder / name
        return self._fail(name)

    def graph(self, name):
        """One of Scholl's, however the archive was unpacked."""
        files = (self.folder / "scholl").rglob("*") if self.folder else ()
        found = next((each for each in files if each.name.upper() == f"{name}.IN2"), None)
        return found or self._fail(f"scholl/{name}.IN2")

    def _fail(self, name):
        source = SOURCES[name.partition("/")[0]]
        is_table = name.endswith(".csv") and name.startswith(("scholl", "otto", "two-", "workers"))
        advice = f"{source} {_TABLES}" if is_table else source
        pytest.fail(
            f"This benchmark needs {self.folder or 'FOLDER'}/{name}, where FOLDER is given with "
            f"--data. {advice}",
            pytrace=False,
        )
