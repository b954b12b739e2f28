"""No bytes raise anything but InputError."""

import contextlib
import random

from ergobalance import InputError, read_problem
from hypothesis import given, settings
from hypothesis import strategies as st
from support.paths import SAMPLES, TABLES
from support.sample_tables import VARIANTS
from support.written_files import ALB, DAT, IN2

RECORDS = ("promises-", "objects-2")


def test_damaged_files_raise_only_input_errors(folder):
    # The records of a release are large, and no input of ours.
    saved = [path for path in SAMPLES.glob("*.*") if not path.name.startswith(RECORDS)]
    samples = [*(path for path, _ in VARIANTS), TABLES / "headers" / "expected.json", *saved]
    originals = [(file.suffix, file.read_bytes()) for file in sorted(samples)]
    originals += [(".IN2", IN2.encode()), (".alb", ALB.encode()), (".dat", DAT.encode())]
    pieces = [
        b"",
        b"\0",
        b'"',
        b",",
        b";",
        b"\n",
        b"-",
        b":",
        b"1e999",
        b"9" * 5000,
        b"[",
        b"null",
        b"\xff",
    ]
    draw = random.Random(0)
    for suffix, original in originals:
        for _ in range(5 if suffix == ".xlsx" else 60):
            content = bytearray(original)
            for _ in range(draw.randint(1, 4)):
                at = draw.randrange(len(content) + 1)
                content[at : at + draw.choice([0, 1, 1, 8])] = draw.choice(pieces)
            (path := folder / f"damaged{suffix}").write_bytes(content)
            with contextlib.suppress(InputError):
                assert read_problem(path).tasks


@settings(max_examples=300)
@given(
    st.sampled_from(
        [b"", b"task,time,predecessors\n1,1,", b"task;time\n", b"\xd0\xcf\x11", b"PK\x03\x04"]
    ),
    st.binary() | st.text().map(str.encode),
)
def test_arbitrary_bytes_raise_only_input_errors(folder, start, rest):
    (folder / "any.csv").write_bytes(start + rest)
    with contextlib.suppress(InputError):
        assert read_problem(folder / "any.csv").tasks
