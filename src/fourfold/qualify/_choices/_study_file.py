"""Proves each key of the study file, and each of its listed values, with the studies of PQ."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from fourfold.qualify._choices._changes import KeyChange, without_key, without_value
from fourfold.qualify._choices._keys import KeyUse, study_keys
from fourfold.qualify._choices._recomputing import ChangedStudy
from fourfold.qualify._record import Choice, Noticed

_STRENGTH = list(Noticed)  # the strongest first
_FURTHER_PLACES = 2  # how many more are tried for a stronger proof, once there is one
_Place = tuple[ChangedStudy, KeyUse, str]


def study_file_choices(studies: Sequence[ChangedStudy]) -> Iterator[Choice]:
    for key, values in study_keys().items():
        uses = [(study, use) for study in studies for use in study.uses if use.key == key]
        given = [(study, use) for study, use in uses if use.given is not None]
        yield _proved(key, given, partial(_without_key, given))
        for value in values:
            chosen = [(study, use) for study, use in uses if value in use.chosen]
            yield _proved(f"{key}: {value}", chosen, lambda _, use, value=value: without_value(use, value))  # type: ignore[misc]


def _without_key(given: Sequence[tuple[ChangedStudy, KeyUse]], study: ChangedStudy, use: KeyUse) -> Iterator[KeyChange]:
    """Another value is tried only where the study is refused without the key. So its default proves nothing."""
    return without_key(use, [other.given for own, other in given if own is study])


def _proved(
    name: str,
    uses: Sequence[tuple[ChangedStudy, KeyUse]],
    changes: Callable[[ChangedStudy, KeyUse], Iterable[KeyChange]],
) -> Choice:
    best, further, types = Choice(name=name), _FURTHER_PLACES, set()
    for study, use, output in _places(uses):
        if best.noticed and (further == 0 or study.type_of(output) in types):
            continue
        if study.notice(output, None):  # only an output that passes can show anything by failing
            continue
        further -= bool(best.noticed)
        for change in changes(study, use):
            notice = study.notice(output, change)
            if notice and (not best.noticed or _STRENGTH.index(notice.by) < _STRENGTH.index(best.noticed)):
                place = f"{study.file.name}, {'.'.join(map(str, use.path))}"
                best = Choice(name=name, noticed=notice.by, case=place, change=str(change), failure=notice.what)
            if notice.by is not Noticed.REFUSAL if notice else change.value is None:
                break
        if best.noticed is Noticed.FIGURE:
            break
        if best.noticed and best.noticed is not Noticed.REFUSAL:
            types.add(study.type_of(output))
    return best


def _places(uses: Sequence[tuple[ChangedStudy, KeyUse]]) -> list[_Place]:
    """Each use with its likeliest output, before any use with its second."""
    ranked = [
        ((rank, study.size_of(output)), (study, use, output))
        for study, use in uses
        for rank, output in enumerate(study.outputs_under(use))
    ]
    return [place for _, place in sorted(ranked, key=lambda each: each[0])]
