"""As much of CSS as tells which cells are hidden or struck through, and their number formats."""

import re

Names = frozenset[str]
"""An element's tag, `.classes` and `#id`."""

_DECLARATION = re.compile(
    r"(?<![\w-])(text-decoration(?:-line)?|text-line-through|display|visibility|height|width"
    r"""|mso-number-format|mso-ignore)\s*:\s*((?:"[^"]*"|\\.|[^;!])*)""",
    re.IGNORECASE,
)


def declarations(text: str) -> dict[str, str]:
    """Returns the value of each CSS property in the text that matters for a cell."""
    pairs = _DECLARATION.findall(text.lower())
    return {name.removesuffix("-line"): value.strip() for name, value in pairs}


def unescaped(value: str) -> str:
    """Returns a CSS value without its quotes and escapes. Excel writes a quote as \\\\0022."""
    return re.sub(r"\\(.)", r"\1", value.strip("\"'").replace("\\0022", '"'))


class StyleSheet:
    """A page's CSS rules, with selectors of tags, classes and ids, also inside one another."""

    def __init__(self, page: str) -> None:
        css = "".join(re.findall(r"(?is)<style\b[^<>]*>(.*?)(?:</style|\Z)", page))
        css = re.sub(r"(?s)/\*.*?(?:\*/|\Z)|<!--|-->", "", css)
        # What is hidden only on paper, or on a small screen, is not hidden.
        css = re.sub(r"@media[^{}@]*+\{(?:[^{}]*+\{[^{}]*+\})*+\s*\}", "", css)
        self._rules: list[tuple[list[Names], dict[str, str]]] = []
        for rule in css.split("}"):
            selectors, _, body = rule.partition("{")
            for selector in selectors.rpartition(";")[2].lower().split(","):
                steps = selector.replace(">", " ").split()
                if steps and re.fullmatch(r"[\w\s.#>-]+", selector) and declarations(body):
                    names = [frozenset(re.findall(r"[.#]?[\w-]+", step)) for step in steps]
                    self._rules.append((names, declarations(body)))
        self._rules.sort(key=lambda rule: _weight(rule[0]))
        self._used = frozenset(name for steps, _ in self._rules for step in steps for name in step)
        self._known: dict[tuple[Names, ...], dict[str, str]] = {}

    def names(self, tag: str, about: dict[str, str]) -> Names:
        """Returns those of an element's tag, classes and id that some rule uses."""
        classes = (f".{name}" for name in about.get("class", "").lower().split())
        return self._used.intersection([tag, f"#{about.get('id', '').lower()}", *classes])

    def style(self, path: tuple[Names, ...]) -> dict[str, str]:
        """Returns the properties of the last element of a path, which starts at the outermost."""
        if path not in self._known:
            style = self._known[path] = {}
            for steps, declared in self._rules:
                if steps[-1] <= path[-1]:
                    outer = iter(path[:-1])
                    if all(any(step <= names for names in outer) for step in steps[:-1]):
                        style.update(declared)
        return self._known[path]


def _weight(steps: list[Names]) -> tuple[int, int, int]:
    starts = [name[0] for step in steps for name in step]
    return starts.count("#"), starts.count("."), len(starts)
