"""Manual handling, as the NIOSH equation scores it."""

from ergobalance.ergonomics.scores.task_score import TaskScore

LIFTING_INDEX = TaskScore(
    column="lifting_index",
    headers="""liftingindex li cli niosh nioshli nioshindex nioshliftingindex compositeliftingindex
        indicelevantamiento indicelevantamento indicelevage indicesoulevement indiceniosh hebeindex
        kaldirmaindeksi""",
    help="The task's own NIOSH lifting index. With lift_count, it can replace the rest of a lift.",
    title="NIOSH lifting index",
    factor="handling",
    bands=(1, 2, 3),
    gathering=("lifts", "composite lifting index"),
)
