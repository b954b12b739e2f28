"""The languages of what hangs at the line: the station sheets and the rota for the wall."""

LANGUAGES = ("en", "es", "de", "fr", "pt", "pl", "tr", "zh")
"""English is the source. Each of the others has a file in `catalogues/`."""
