"""Where the files that the tests read are."""

from pathlib import Path

ROOT = Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
GEARBOX = EXAMPLES / "gearbox-line.csv"
# Files that earlier releases wrote. They are never changed or written again.
SAMPLES = ROOT / "tests" / "samples"
# Invented tables, in folders by what they show.
TABLES = ROOT / "tests" / "tables"
