"""The ways to run a study: some of its outputs, another cut of its data, a draft, an older house style or format."""

import json
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from fourfold._folder import sha256, verify
from fourfold._resources import bundled
from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._files import absent, report_texts
from fourfold.qualify._checks._sample import SAMPLES, STUDY_FILE, dataset, printed, refusal, sample, values
from fourfold.qualify._trial import kept_warnings
from fourfold.render import render_text
from fourfold.reporting import draft, report
from fourfold.results import OUTPUTS_FILE, RESULTS_FILE, read_results, read_rows
from fourfold.tables import build_document


def _older_cut(folder: Path) -> Path:
    """Everyone is ten years older, and the dataset is in another format."""
    cut = folder / "cut"
    cut.mkdir()
    for name in ("adeff.csv", "adae.csv"):
        shutil.copy(SAMPLES / name, cut)
    subjects = dataset("adsl")
    subjects.assign(AGE=subjects["AGE"] + 10).to_csv(cut / "ADSL.tsv", sep="\t", index=False)
    return cut


@verifies("FF-TAB-050")
def only_some_outputs(folder: Path) -> Iterator[Seen]:
    """One output is made again from newer data. The others keep their numbers and files, and a warning names them."""
    out = folder / "out"
    report(STUDY_FILE, out)
    before, kept = read_rows(out / RESULTS_FILE), (out / "rtf" / "terms.rtf").read_bytes()
    with kept_warnings() as warnings:
        made = report(STUDY_FILE, out, only="demographics", data=_older_cut(folder), formats=["html"])
    after = read_rows(out / RESULTS_FILE)
    yield Seen("The outputs that were computed", ["demographics"], list(made))
    yield Seen("The keys of the results, in order", [row.key for row in before], [row.key for row in after])
    yield Seen("The mean ages", [45.0, 70.0], [row.value for row in after if row.statistic == "mean"])
    others = ([row.text for row in rows if row.output != "demographics"] for rows in (before, after))
    yield Seen("The other outputs' results", next(others), next(others))
    yield Seen("Whether a kept output's own file is the same", True, (out / "rtf" / "terms.rtf").read_bytes() == kept)
    for name, text in report_texts(out, "demographics").items():
        yield Seen(f"What {name} lacks", ["35.0 (31.09)"], absent(text, "45.0 (31.09)", "35.0 (31.09)"))
    yield Seen("What the warning lacks", [], absent("".join(warnings), "responder", "terms", "ADSL.tsv changed"))
    (earlier,) = json.loads((out / "manifest.json").read_bytes())["earlier_runs"]
    yield Seen("The outputs of the earlier run", ["responder", "terms"], earlier["outputs"])
    yield Seen("Its checksum of ADSL", sha256(SAMPLES / "adsl.csv"), earlier["datasets"]["adsl"]["sha256"])
    yield Seen("Whether the folder passes verification", True, verify(out).passed)


@verifies("FF-TAB-051")
def another_cut(folder: Path) -> Iterator[Seen]:
    """Every dataset is read from the named folder, and named in the source line. One absent or doubled is refused."""
    cut = _older_cut(folder)
    made = report(STUDY_FILE, folder / "out", data=cut, formats=())
    yield Seen("The mean ages", [45.0, 70.0], values(made, "mean"))
    yield Seen("What the source line lacks", [], absent(made["demographics"].footnotes[-1], "ADSL.tsv"))
    recorded = json.loads((folder / "out" / "manifest.json").read_bytes())["datasets"]["adsl"]["sha256"]
    yield Seen("The manifest's checksum of ADSL", sha256(cut / "ADSL.tsv"), recorded)
    run = partial(report, STUDY_FILE, data=cut)
    (cut / "adae.csv").unlink()
    yield refusal("a folder without ADAE", run, "adae")
    shutil.copy(cut / "ADSL.tsv", cut / "adsl.xlsx")
    yield refusal("a folder with two files for ADSL", partial(run, only="demographics"), "ADSL.tsv", "adsl.xlsx")


@verifies("FF-TAB-052")
def drafted_study(folder: Path) -> Iterator[Seen]:
    """A draft runs as it is. It counts safety by the actual arm and emergent events alone, and overwrites nothing."""
    (data := folder / "data").mkdir()
    dataset("adsl").rename(columns={"ARM": "TRT01P", "ACTARM": "TRT01A"}).assign(
        TRT01PN=lambda each: each["TRT01P"].map({"Placebo": 1, "Active": 2})
    ).to_csv(data / "adsl.csv", index=False)
    events = dataset("adae").rename(columns={"SOC": "AEBODSYS", "TERM": "AEDECOD"})
    events.assign(TRTEMFL=(events["DAY"] < 100).map({True: "Y", False: "N"})).to_csv(data / "adae.csv", index=False)
    file = draft(data, folder / "mine")
    made = report(file)
    rows = {label: cells[:2] for table in made.values() for label, *cells in printed(table)}
    yield Seen("The mean ages", ["35.0 (31.09)", "60.0 (26.46)"], rows.get("Mean (SD)"))
    # S04 took Active, and S07's itch came too late.
    yield Seen("The subjects with an itch", ["0", "2 (50.0)"], rows.get("Itch"))
    yield Seen("Whether it leaves choices to the analysis plan", True, "# DECIDE" in file.read_text("utf-8"))
    file.write_text("# Settled", "utf-8")
    yield refusal("a second draft", partial(draft, data, folder / "mine"), "study.yaml")


@verifies("FF-TAB-054")
def first_format(folder: Path) -> Iterator[Seen]:
    """The example, which release 0.1.0 could run, is stored in version 1. Read back, it prints the same tables."""
    made = report(bundled("validation", "study", "study.yaml"), folder, formats=())
    first_record = (folder / RESULTS_FILE).read_text("utf-8").splitlines()[1]
    versions = [first_record.partition(",")[0], json.loads((folder / OUTPUTS_FILE).read_bytes())["version"]]
    yield Seen("The versions of results.csv and outputs.json", ["1", 1], versions)
    tables = build_document(read_results(folder / RESULTS_FILE)).tables
    yield Seen(
        "The tables that differ", [], [each.name for each in tables if render_text(each) != str(made[each.name])]
    )


@verifies("FF-TAB-053")
def house_style_versions(folder: Path) -> Iterator[Seen]:
    """A style of version 1 words only the analyses that it knew. For a newer one it gives way, with a warning."""
    (folder / "wording").mkdir()
    (folder / "wording" / "methods.txt.j2").write_text("Our usual methods.", "utf-8")
    adjusted = sample("responder", compare={"measure": "risk_difference", "method": "ge", "covariates": ["DAYS"]})
    adjusted["outputs"]["t"]["population"] = "safety"

    def worded(study: dict[str, object]) -> list[bool]:
        with kept_warnings() as warnings:
            notes = report(study, templates=folder)["t"].footnotes
        return ["Our usual methods." in notes, any("_version" in each for each in warnings)]

    yield Seen("Whether version 1 words an unadjusted analysis, and warns", [True, False], worded(sample("responder")))
    yield Seen("Whether it words an adjusted one, and warns", [False, True], worded(adjusted))
    (folder / "_version").write_text("2", "ascii")
    yield Seen("Whether version 2 words it, and warns", [True, False], worded(adjusted))
    (folder / "_version").write_text("3", "ascii")
    yield refusal("version 3", partial(worded, adjusted), "_version", "1 or 2")
