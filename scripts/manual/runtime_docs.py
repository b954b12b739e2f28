"""Gives the API reference what only the running package knows.

mkdocstrings reads the source. There, options hide behind `**options`, and help texts in a `Field`.
"""

import inspect
import re
from importlib import import_module
from typing import Any, get_args

import griffe
from ergobalance.model.problem import PROBLEM_FIELDS, Problem
from ergobalance.model.task import TASK_FIELDS

FIELDS = {"Problem": PROBLEM_FIELDS, "Task": TASK_FIELDS}


class RuntimeDocs(griffe.Extension):
    """Spells out the options of each function, and documents each attribute that is a `Field`."""

    def on_alias_instance(self, *, alias: griffe.Alias, **_: Any) -> None:
        """Counts the names that `api` loads on use, though only a type checker sees the import."""
        if alias.parent and alias.parent.path == "ergobalance.api":
            alias.runtime = True

    def on_function_instance(self, *, func: griffe.Function, **_: Any) -> None:
        """Replaces `**options: Unpack[...]` with a parameter for each option that is documented."""
        if func.name == "__setstate__":
            func.docstring = None  # The reference leaves out what has none.
        if func.name == "with_limits" and func.docstring:
            func.docstring.value = inspect.getdoc(Problem.with_limits) or ""
        packed = next((each for each in func.parameters if "Unpack[" in str(each.annotation)), None)
        if not (packed and func.docstring and func.parent is func.module):
            return
        function = getattr(import_module(func.module.path), func.name)
        docstring = inspect.getdoc(function) or ""
        if "Keyword Args:" in docstring:
            named = [each for each in func.parameters if each is not packed]
            func.parameters = griffe.Parameters(*named, *options_of(function, packed.name))
            func.docstring.value = with_one_list_of_arguments(docstring)

    def on_attribute_instance(self, *, attr: griffe.Attribute, **_: Any) -> None:
        """Takes the docstring from the `Field`, and leaves the `Field` out of the type."""
        field = FIELDS.get(attr.parent.name, {}).get(attr.name) if attr.parent else None
        annotated = getattr(attr.annotation, "slice", None)
        if field and isinstance(annotated, griffe.ExprTuple):
            attr.docstring = griffe.Docstring(field.help, parent=attr)
            attr.annotation = annotated.elements[0]


def options_of(function: Any, packed_name: str) -> list[griffe.Parameter]:
    """Returns the keyword parameters that a function takes through `**packed_name`."""
    (group,) = get_args(function.__annotations__[packed_name])
    # `takes` has put its options in the signature. The reading options all default to None.
    spelt_out = inspect.signature(function).parameters
    return [
        griffe.Parameter(
            name,
            kind=griffe.ParameterKind.keyword_only,
            annotation=type_name(spelt_out[name].annotation if name in spelt_out else hint),
            default=repr(spelt_out[name].default if name in spelt_out else None),
        )
        for name, hint in group.__annotations__.items()
    ]


def type_name(annotation: Any) -> str:
    """Returns a type as the source would spell it, without its modules."""
    name = re.sub(r"\b(?:\w+\.)+", "", inspect.formatannotation(annotation))
    return re.sub(r"^Optional\[(.*)\]$", r"\1 | None", name)


def with_one_list_of_arguments(docstring: str) -> str:
    """Returns a docstring whose `Keyword Args` have joined its `Args`, to make one table."""
    options = re.search(r"\n\nKeyword Args:((?:\n    .*)+)", docstring)
    if not options:
        return docstring
    others = docstring.replace(options[0], "")
    return re.sub(r"\nArgs:(?:\n    .*)+", lambda arguments: arguments[0] + options[1], others)
