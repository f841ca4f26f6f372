"""Plants random faults between the datasets and the page, and in QC's verdict, and counts those that OQ or PQ catches.

    python benchmarks/planted_faults --seed 2 --log faults.jsonl

Each fault is planted alone, in a fork of one warm process, so this needs Linux or macOS. A run that is started again
goes on from its log. docs/validation.md has the method and the figure.
"""

import argparse
import gc
import json
import os
import pickle
import random
import signal
import sys
import tempfile
import time
import traceback
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import count, islice
from pathlib import Path
from typing import Any, NamedTuple

os.environ["SOURCE_DATE_EPOCH"] = "1767225600"

from mutations import FILES, Fault, faults, get_ready, plant
from witnesses import FORMATS, Witness, witnesses

from fourfold._resources import bundled
from fourfold.analysis import Session, load_study
from fourfold.qualify._checking import CHECKS, Check, Seen
from fourfold.qualify._studies import Study, bundled_studies
from fourfold.qualify._trial import kept_warnings
from fourfold.reporting import Report

_MOST_WITNESSES = 10  # for each fault
_PATIENCE = 90  # seconds of processor time, after which a fault is taken to hang
_KEPT = "wording"  # the checks that hold our own earlier text
_TRACED = set(map(str, FILES))


class Trace(NamedTuple):
    """What a witness or a check gave with no fault, the lines that it ran in each file, and how long it took."""

    outcome: Any
    lines: dict[str, set[int]]
    seconds: float

    def reaches(self, fault: Fault) -> bool:
        lines = self.lines.get(str(fault.file), ())
        return bool(lines) and (fault.file.suffix == ".j2" or fault.line in lines)


def forked(work: Callable[[], Any]) -> Any:
    return started(work)()


def started(work: Callable[[], Any], patience: float = _PATIENCE) -> Callable[[], Any]:
    """Gives a function that waits for the child's answer, which is None where it died or hung."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, patience)
            with os.fdopen(writing, "wb") as pipe:
                pickle.dump(work(), pipe)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(0)
    os.close(writing)

    def answer() -> Any:
        with os.fdopen(reading, "rb") as pipe:
            content = pipe.read()
        os.waitpid(child, 0)
        return pickle.loads(content) if content else None

    return answer


def traced(work: Callable[[], Any]) -> Trace:
    lines: dict[str, set[int]] = defaultdict(set)
    calls: Counter[object] = Counter()

    def on_line(frame, event, _):
        lines[frame.f_code.co_filename].add(frame.f_lineno)
        return on_line

    def on_call(frame, event, _):
        if frame.f_code.co_filename in _TRACED:
            calls[frame.f_code] += 1
            return on_line if calls[frame.f_code] < 300 else None  # by then it has shown its ways
        return None

    start = time.process_time()
    sys.settrace(on_call)
    outcome = work()
    sys.settrace(None)
    return Trace(outcome, dict(lines), time.process_time() - start)


def failure_of(check: Check) -> str:
    """Its first failure, if any."""
    with tempfile.TemporaryDirectory() as folder, kept_warnings():
        try:
            return next((each.what or "?" for each in check.observe(Path(folder)) if not each.passed), "")
        except Exception as error:
            return f"raised {error!r:.80}"


class CutStudy(Study):
    """A part of a study's own checks: some outputs, in some formats, from a study file that is loaded already."""

    @classmethod
    def of(cls, study: Study, loaded: Any, outputs: tuple[str, ...], formats: list[str], out: Path) -> "CutStudy":
        cut = cls(study.name, study.file, study.expected, out, supplied_by_site=False, only=outputs)
        cut.whole_reference, cut.loaded, cut.formats = study.whole_reference, loaded, formats
        return cut

    def _run(self) -> Report:
        session = Session(self.loaded)
        return Report(session, session.run(self.only), None)

    def files_seen(self, formats: Collection[str] = ()) -> Iterator[Seen]:
        return super().files_seen(self.formats) if self.formats else iter(())


class Bench:
    """Only a check that passes with no fault can catch one."""

    def __init__(self, cache: Path | None, workers: int) -> None:
        self.witnesses = list(witnesses())
        self.studies = {each.file.stem: each for each in bundled_studies(bundled("validation"), Path())}
        self._loaded = {name: load_study(each.file) for name, each in self.studies.items() if each.whole_reference}
        for each in {each.kind: each for each in self.witnesses}.values():
            each.observe()  # loads what is imported on first use
        for check in CHECKS:
            failure_of(check)
        get_ready()
        gc.freeze()
        self.traces: dict[str, Trace] = pickle.loads(cache.read_bytes()) if cache and cache.exists() else {}
        works = {str(each): each.digests for each in self.witnesses}
        works |= {each.name: partial(failure_of, each) for each in CHECKS}
        due = [name for name in works if name not in self.traces]

        def trace(worker: int) -> dict[str, Trace]:
            return {name: forked(partial(traced, works[name])) for name in due[worker::workers]}

        for answer in [started(partial(trace, worker), patience=0) for worker in range(workers)]:
            self.traces |= answer()
        if cache:
            cache.write_bytes(pickle.dumps(self.traces))

    def reached(self, fault: Fault) -> list[Witness]:
        return [each for each in self.witnesses if self.traces[str(each)].reaches(fault)]

    def _varied(self, fault: Fault) -> Iterator[Witness]:
        """Those that take different ways through the fault's file, in an order that favours the quick."""
        chance, ways = random.Random(str(fault)), set()
        for each in sorted(self.reached(fault), key=lambda w: self.traces[str(w)].seconds * chance.random()):
            way = each.kind, frozenset(self.traces[str(each)].lines[str(fault.file)])
            if way not in ways or len(ways) < 3:
                ways.add(way if way not in ways else (way, str(each)))
                yield each

    def effect(self, fault: Fault) -> tuple[str, str]:
        """Whether it changes an output's content, crashes, changes only other bytes, or shows in no witness."""
        found = "none", ""
        for witness in islice(self._varied(fault), _MOST_WITNESSES):
            try:
                digests, before = witness.digests(), self.traces[str(witness)].outcome
            except Exception as error:
                return "crash", repr(error)[:80]
            if digests[0] != before[0]:
                return "content", str(witness)
            found = ("rest", str(witness)) if digests != before else found
        return found

    def checks(self, fault: Fault, witness: str, scratch: Path) -> list[Check]:
        """The likeliest first, but the kept wording last, so that what it alone catches can be counted."""
        reached = self.reached(fault)
        kinds = {each.kind for each in reached}
        names = {"results", "texts", "tables", "figures", _KEPT} if "analysis" in kinds else {"tables"}
        names = {"texts", _KEPT} if fault.file.suffix == ".j2" else names | (kinds & {"ars", "qc"})
        formats = [each for each in FORMATS if witness.startswith(each)] or ["docx"] * ("analysis" in kinds)
        folders = (scratch / str(number) for number in count())

        def of_study(study: str, outputs: Iterable[str]) -> list[Check]:
            cut = CutStudy.of(self.studies[study], self._loaded[study], tuple(outputs), formats, next(folders))
            return [each for each in cut.checks() if each.name.rpartition("/")[2] in names]

        own = (each for each in CHECKS if not (trace := self.traces[each.name]).outcome and trace.reaches(fault))
        own = sorted(own, key=lambda each: self.traces[each.name].seconds)
        likely = [*(each for each in reached if str(each) == witness), *islice(self._varied(fault), 30)]
        likely = list(dict.fromkeys((each.study, each.output) for each in likely if each.study in self.studies))
        found = [check for study, output in likely[:4] for check in of_study(study, [output])]
        found += [*own[:6], *(check for study, output in likely[4:10] for check in of_study(study, [output])), *own[6:]]
        for study in self.studies:
            outputs = [each.output for each in reached if (each.kind, each.study) == ("analysis", study)]
            found += of_study(study, outputs) if outputs or "analysis" not in kinds else []
        return sorted(found, key=lambda check: check.name.endswith(_KEPT))

    def trial(self, fault: Fault) -> dict[str, str]:
        def effect() -> tuple[str, str]:
            plant(fault)
            return self.effect(fault)

        kind, witness = forked(effect) or ("crash", "hung")
        record = {"fault": str(fault), "effect": kind, "witness": witness}
        return record | (self._catch(fault, witness) if kind == "content" else {})

    def _catch(self, fault: Fault, witness: str) -> dict[str, str]:
        """The failure must be the fault's: the same check, on the same outputs, passes without it."""

        def first_failure(after: int) -> tuple[int, str, str] | None:
            plant(fault)
            with tempfile.TemporaryDirectory() as scratch:
                for place, check in enumerate(self.checks(fault, witness, Path(scratch))):
                    if place > after and (failure := failure_of(check)):
                        return place, check.name, failure
            return None

        def fails_anyway(place: int) -> str:
            with tempfile.TemporaryDirectory() as scratch:
                check = self.checks(fault, witness, Path(scratch))[place]
                return failure_of(check) if check.stage == "PQ" else ""

        place = -1
        while found := forked(partial(first_failure, place)):
            place, name, failure = found
            if not forked(partial(fails_anyway, place)):
                return {"caught": name, "failure": failure[:200]}
        return {"caught": ""}


def summary(records: list[dict[str, str]]) -> str:
    effects = Counter(each["effect"] for each in records)
    survivors = [each for each in records if each["effect"] == "content" and not each["caught"]]
    kept = [each for each in records if each.get("caught", "").endswith(_KEPT)]
    return "\n".join(
        [
            f"{len(records)} planted: {effects['crash']} crash, {effects['none']} show in no output, "
            f"{effects['rest']} change only appearance or metadata, and {effects['content']} change an output.",
            f"OQ and PQ catch {effects['content'] - len(survivors)} of those {effects['content']}, and {len(kept)} of "
            "them only by the kept wording. The survivors:",
            *(f"  {each['fault']}, seen in {each['witness']}" for each in survivors),
        ]
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--log", type=Path, required=True)
    parser.add_argument("--sample", type=int, default=200, help="how many faults must change an output")
    parser.add_argument("--cache", type=Path, help="a file that keeps the traces, while the source stays the same")
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    bench = Bench(options.cache, options.workers)
    drawn = [each for each in faults() if bench.reached(each)]
    random.Random(options.seed).shuffle(drawn)
    print(f"{len(bench.witnesses)} witnesses reach {len(drawn)} possible faults.", flush=True)
    options.log.touch()

    def logged() -> dict[int, dict[str, str]]:
        return {(record := json.loads(line))["draw"]: record for line in options.log.read_text().splitlines()}

    def work(worker: int) -> None:
        """Each worker goes on until the draws up to its own hold the whole sample."""
        for draw in range(worker, len(drawn), options.workers):
            records = logged()
            if sum(each["effect"] == "content" for at, each in records.items() if at < draw) >= options.sample:
                return
            if draw not in records:
                start = time.monotonic()
                record = {"draw": draw, **bench.trial(drawn[draw]), "seconds": round(time.monotonic() - start, 1)}
                with options.log.open("a") as log:
                    print(json.dumps(record), file=log)

    for answer in [started(partial(work, worker), patience=0) for worker in range(options.workers)]:
        answer()
    records = [record for _, record in sorted(logged().items())]
    changing = [place for place, each in enumerate(records) if each["effect"] == "content"]
    print(summary(records[: changing[: options.sample][-1] + 1]))


if __name__ == "__main__":
    main()
