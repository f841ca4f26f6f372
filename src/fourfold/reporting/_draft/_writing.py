"""Finds the datasets that a draft can use, and writes the study file from its template."""

import json
import os
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from fourfold._errors import InputError, warn
from fourfold._folder import StrPath
from fourfold._resources import bundled
from fourfold._templating import Templates
from fourfold.data import DataFolder, Dataset, Source, read_dataset
from fourfold.reporting._draft._records import AdverseEvents, Measurements, coded_terms
from fourfold.reporting._draft._subjects import Subjects
from fourfold.reporting._draft._variables import first_of, values_of
from fourfold.reporting._example import write_new

_USED = re.compile(r"adae|adlb\w*|advs|adeg|adcm|cm|admh")
_MEASURED = {"adlb": "Laboratory Values", "advs": "Vital Signs", "adeg": "Electrocardiogram Values"}
_PLAIN = re.compile(r"[\w.][\w ./()%+=<>'-]*(?<! )")
_NOT_TEXT = re.compile(r"null|true|false|yes|no|on|off", re.IGNORECASE)


def draft(data: StrPath, folder: StrPath = ".") -> Path:
    """Draft a study file from your own ADaM datasets.

    The draft has the arms, the populations and the usual baseline and safety tables. Each choice that belongs to the
    analysis plan is a comment that begins DECIDE.

    Parameters
    ----------
    data
        A folder with ADSL and, if the study has them, ADAE, ADLB, ADVS, ADEG, ADCM and ADMH, in any format.
    folder
        Where to write study.yaml, with the schema that an editor uses to check it. Nothing is overwritten.

    Returns
    -------
    Path
        The study file.

    Examples
    --------
    >>> import fourfold
    >>> study = fourfold.init("example")
    >>> fourfold.draft("example/data", "mine").as_posix()
    'mine/study.yaml'
    """
    target, files = Path(folder), DataFolder(Path(data))
    if "adsl" not in files.by_stem:
        raise InputError(
            f"{data} has no ADSL, such as adsl.xpt or adsl.sas7bdat. Name the folder of the ADaM datasets."
        )
    paths = {stem: found[0] for stem, found in files.by_stem.items()}
    datasets = _read(paths)
    measured = [Measurements(each, _MEASURED[name[:4]]) for name, each in datasets.items() if name[:4] in _MEASURED]
    for each in measured:
        if not each.is_usable:
            del datasets[each.name]
    known = _describe(datasets, [each for each in measured if each.is_usable]) | {
        "paths": {name: _path_from(target, paths[name]) for name in datasets},
        "unused": [
            (stem, _path_from(target, path))
            for stem, found in files.by_stem.items()
            for path in found
            if path not in map(paths.get, datasets)
        ],
    }
    filters = {"yaml": _yaml, "listed": _listed, "sas": _in_quotes, "line": lambda text: " ".join(text.split())}
    text = Templates(filters=filters).render("draft/study.yaml.j2", **known)
    schema = bundled("validation", "study", "study.schema.json")
    write_new(target, {"study.yaml": text.encode("utf-8", "replace"), schema.name: schema.read_bytes()})
    return target / "study.yaml"


def _read(paths: dict[str, Path]) -> dict[str, Dataset]:
    """ADSL, and those of the usual datasets that can be read and are of its subjects."""

    def read(name: str) -> tuple[Dataset, set[str]]:
        dataset = read_dataset(Source(path=paths[name].name), name=name, folder=paths[name].parent, variables=None)
        return dataset, set(dataset.column("USUBJID", "text").labels)

    adsl, subjects = read("adsl")
    datasets = {"adsl": adsl}
    for name in filter(_USED.fullmatch, paths):
        try:
            dataset, own = read(name)
        except InputError as error:
            warn(f"The draft leaves out {paths[name].name}. {error}")
            continue
        if own <= subjects:
            datasets[name] = dataset
        else:
            warn(f"The draft leaves out {paths[name].name}, since it has subjects that {adsl.origin} lacks.")
    return datasets


def _describe(datasets: dict[str, Dataset], measured: list[Measurements]) -> dict[str, Any]:
    """All that the template needs to know of the data."""
    adsl, medications = datasets["adsl"], datasets.get("adcm") or datasets.get("cm")
    history = datasets.get("admh")
    places = {code: each for dataset in measured for code, each in dataset.places().items()}
    ((usual, _),) = Counter(places.values() or [1]).most_common(1)
    has_codes = all(each.places() for each in measured)
    return {
        "study": ", ".join(values_of(adsl, "STUDYID")) if first_of(adsl, "STUDYID") else None,
        "subjects": Subjects(adsl),
        "events": AdverseEvents(datasets["adae"]) if datasets.get("adae") else None,
        "measured": measured,
        "usual_places": usual,
        "other_places": {code: each for code, each in places.items() if each != usual and has_codes},
        "medications": medications
        and coded_terms(medications, ("CMCLAS", "ATC2"), ("CMDECOD", "CMTRT"), ("Drug Class", "Medication")),
        "history": history
        and coded_terms(history, ("MHBODSYS",), ("MHDECOD", "MHTERM"), ("System Organ Class", "Preferred Term")),
    }


def _path_from(folder: Path, file: Path) -> str:
    try:
        return Path(os.path.relpath(file.parent.resolve() / file.name, folder.resolve())).as_posix()
    except ValueError:  # on Windows, another drive
        return file.resolve().as_posix()


def _yaml(text: str) -> str:
    """A text as YAML reads it back, in quotes only where it needs them."""
    return text if _PLAIN.fullmatch(text) and not _NOT_TEXT.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _listed(texts: Iterable[str]) -> str:
    return f"[{', '.join(map(_yaml, texts))}]"


def _in_quotes(texts: Iterable[str]) -> str:
    """The end of a filter that chooses these values: `= 'A'`, or `in ('A', 'B')`."""
    first, *others = quoted = ["'" + text.replace("'", "''") + "'" for text in texts]
    return f"in ({', '.join(quoted)})" if others else f"= {first}"
