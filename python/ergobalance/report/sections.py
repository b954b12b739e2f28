"""What the features in use add to a report."""

from ergobalance.features import features_of
from ergobalance.features.feature import Section
from ergobalance.model.result import Result


def section_of(result: Result) -> Section:
    """Returns the sections of all the features of a line, joined in one."""
    sections = [feature.section(result) for feature in features_of(result.as_worked)]
    margins = zip(*(each.time_margins for each in sections if each.time_margins), strict=True)
    return Section(
        facts={label: text for each in sections for label, text in each.facts.items()},
        sentences=[sentence for each in sections for sentence in each.sentences],
        proofs=[proof for each in sections for proof in each.proofs],
        heading=[phrase for each in sections for phrase in each.heading],
        caveats=[caveat for each in sections for caveat in each.caveats],
        columns=[column for each in sections for column in each.columns],
        highest_figures={
            label: value for each in sections for label, value in each.highest_figures.items()
        },
        time_margins=list(map(sum, margins)),
    )
