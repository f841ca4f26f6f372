"""The checks that every choice is proved, or else is in the register of gaps."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from fourfold.qualify._checking import Check, Seen
from fourfold.qualify._choices._options import option_choices
from fourfold.qualify._choices._recomputing import ChangedStudy
from fourfold.qualify._choices._study_file import study_file_choices
from fourfold.qualify._material import Material
from fourfold.qualify._record import Choice
from fourfold.qualify._registers import read_gaps
from fourfold.qualify._studies import Study

GAPS_FILE = "unproved.yaml"


@dataclass
class Tracing:
    """`choices` fills as its checks run."""

    material: Material
    studies: Sequence[Study]
    choices: list[Choice] = field(default_factory=list)

    def checks(self) -> list[Check]:
        return [
            Check(
                name="choices/options",
                stage="OQ",
                purpose="For each option of each method, a case with an outside figure fails when it is ignored.",
                requirements=("FF-VAL-010",),
                observe=lambda _: self._seen(option_choices(self.material.packs)),
            ),
            Check(
                name="choices/study-file",
                stage="PQ",
                purpose="For each key of the study file, and each listed value, a study fails when it is ignored.",
                requirements=("FF-VAL-011",),
                observe=lambda _: self._seen(
                    study_file_choices([ChangedStudy(each.file, each.reference) for each in self.studies])
                ),
            ),
        ]

    def _seen(self, choices: Iterable[Choice]) -> Iterator[Seen]:
        gaps = read_gaps(self.material.root / GAPS_FILE)
        for choice in choices:
            reason = "" if choice.noticed else gaps.get(choice.name, "")
            self.choices.append(choice.model_copy(update={"gap": reason}))
            expected = "a registered gap" if reason else "proved"
            yield Seen(choice.name, expected, expected if choice.noticed or reason else "unproved")
