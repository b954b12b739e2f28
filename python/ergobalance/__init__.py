"""Balance an assembly line so that its worst ergonomic risk is as low as possible."""

from ergobalance import old_names
from ergobalance._core import __version__ as __version__

old_names.install()

# The names in `api` load on first use, so that the command can first get ready for Ctrl-C.
TYPE_CHECKING = False  # Importing `typing` would take longer than all the rest of this file.
if TYPE_CHECKING:
    from ergobalance.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        from importlib import import_module, util

        if name.isidentifier() and util.find_spec(f"{__name__}.{name}"):
            return import_module(f"{__name__}.{name}")
        api = import_module(f"{__name__}.api")
        if name not in (*api.__all__, "__all__"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return globals().setdefault(name, getattr(api, name))

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
