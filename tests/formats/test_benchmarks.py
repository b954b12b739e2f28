"""The formats of the public benchmark sets."""

import pytest
from ergobalance import InputError, read_problem
from support.written_files import ALB, DAT, IN2


@pytest.mark.parametrize(
    ("name", "text", "times", "cycle_time"),
    [("a.IN2", IN2, [4, 5, 6], None), ("a.alb", ALB, [4, 5], 9), ("a.dat", DAT, [4, 5], 9)],
)
def test_benchmark_formats(folder, name, text, times, cycle_time):
    (folder / name).write_text(text)
    problem = read_problem(folder / name)
    assert ([task.time for task in problem.tasks], problem.cycle_time) == (times, cycle_time)
    assert problem.tasks[-1].predecessors == ("1",)


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        (
            "a.alb",
            ALB.replace("<end>", "<sector restrictions>\n1 2\n<end>"),
            "<sector restrictions>",
        ),
        ("a.alb", ALB.removesuffix("<end>"), "cut short"),
        ("a.IN2", IN2.replace("3", "4", 1), "declares 4 tasks"),
        ("a.IN2", IN2.replace("3", "2", 1), "Line 4"),
        ("a.IN2", IN2.replace("1,3", "1,9"), "names 9"),
    ],
)
def test_a_faulty_benchmark_file_is_refused(folder, name, text, cause):
    (folder / name).write_text(text)
    with pytest.raises(InputError, match=cause):
        read_problem(folder / name)


def test_every_public_file_loads(data):
    files = [*data.glob("scholl/*.IN2"), *data.glob("otto/*.alb"), *data.glob("nissan/nissan*")]
    loaded = {file.stem: read_problem(file) for file in files}
    assert len(loaded) == 36
    nissan = loaded["nissan140"]
    assert (sum(nissan.exact.times), sum(nissan.exact.areas), len(nissan.exact.arcs)) == (
        2990,
        75.5,
        293,
    )
    assert loaded["nissan_tsalbp_original_plans"].exact.times == nissan.exact.times
