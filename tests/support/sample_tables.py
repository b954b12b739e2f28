"""The sample tables, each with what `inspect` must say of it.

A folder's `expected.json` has an entry for each `file` and its `flags`: the figures that must be
read, or the words that an error or a warning must mention. `or_error_mentions` allows a refusal,
`kind` tells of the misreading that the table once met, and `variant_of` names the table whose
line it writes in another way.
"""

import json

from support.paths import TABLES

EXPECTED = [
    (listing.parent / entry["file"], entry)
    for listing in sorted(TABLES.glob("*/expected.json"))
    for entry in json.loads(listing.read_text("utf-8"))
]
VARIANTS = [(path, entry) for path, entry in EXPECTED if "variant_of" in entry]
