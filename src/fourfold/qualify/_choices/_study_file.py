"""Proves each key of the study file, and each of its listed values, with the studies of PQ."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from fourfold.qualify._choices._changes import KeyChange, without_key, without_value
from fourfold.qualify._choices._keys import KeyUse, study_keys
from fourfold.qualify._choices._recomputing import ChangedStudy
from fourfold.qualify._record import Choice, Noticed

_STRENGTH = list(Noticed)  # the strongest first
_MOST_PLACES = 40
_MOST_COMPUTED = 12  # trials that get as far as the data, after which a refusal is proof enough
_MOST_TYPES = 2  # once there is a proof, a stronger one is sought in one more type of output
_Place = tuple[ChangedStudy, KeyUse, str]


def study_file_choices(studies: Sequence[ChangedStudy]) -> Iterator[Choice]:
    for key, values in study_keys().items():
        uses = [(study, use) for study in studies for use in study.uses if use.key == key]
        given = [(study, use) for study, use in uses if use.given is not None]
        yield _proved(key, given, _without_key)
        for value in values:
            chosen = [(study, use) for study, use in uses if value in use.chosen]
            yield _proved(f"{key}: {value}", chosen, partial(_without_value, value))


def _without_key(study: ChangedStudy, use: KeyUse) -> Iterator[KeyChange]:
    return without_key(use, study.alternatives(use))


def _without_value(value: str, _: ChangedStudy, use: KeyUse) -> Iterator[KeyChange]:
    return without_value(use, value)


def _proved(
    name: str,
    uses: Sequence[tuple[ChangedStudy, KeyUse]],
    changes: Callable[[ChangedStudy, KeyUse], Iterable[KeyChange]],
) -> Choice:
    """Another value is tried only where the study is refused without the key. So giving its default proves nothing."""
    best, types, computed = Choice(name=name), set[str](), 0
    for study, use, output in _places(uses):
        if study.type_of(output) in types:
            continue
        for change in changes(study, use):
            notice = study.notice(output, change)
            computed += not (notice and notice.is_early)
            if notice and (not best.noticed or _STRENGTH.index(notice.by) < _STRENGTH.index(best.noticed)):
                if study.notice(output, None):  # only an output that passes can show anything by failing
                    break
                place = f"{study.file.name}, {'.'.join(map(str, use.path))}"
                best = Choice(name=name, noticed=notice.by, case=place, change=str(change), failure=notice.what)
            if notice.by is not Noticed.REFUSAL if notice else change.value is None:
                break
        if best.noticed and best.noticed is not Noticed.REFUSAL:
            types.add(study.type_of(output))
        is_enough = len(types) == _MOST_TYPES or (best.noticed is Noticed.REFUSAL and computed >= _MOST_COMPUTED)
        if best.noticed is Noticed.FIGURE or is_enough:
            break
    return best


def _places(uses: Sequence[tuple[ChangedStudy, KeyUse]]) -> list[_Place]:
    """Each use with its likeliest output, before any use with its second."""
    ranked = [
        ((rank, study.size_of(output)), (study, use, output))
        for study, use in uses
        for rank, output in enumerate(study.outputs_under(use))
    ]
    return [place for _, place in sorted(ranked, key=lambda each: each[0])[:_MOST_PLACES]]
