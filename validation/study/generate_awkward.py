"""Writes the datasets of awkward.yaml and imports.yaml: a small made-up trial in which a lower score is better.

    python validation/study/generate_awkward.py

Nothing is named as ADaM would name it, so that a study which falls back on a default cannot run.
"""

import csv
import math
from datetime import UTC, datetime
from pathlib import Path

from generate import SEED, Draws, flag
from openpyxl import Workbook

from fourfold.render import workbook_bytes

FOLDER = Path(__file__).with_name("awkward-data")
EFFECTS = {"H": -2.2, "L": -1.0, "C": 0.0}  # on the score, at the last visit
WEEKS = (2, 4, 6, 8)
GRADES = ("MILD", "MODERATE", "SEVERE")
TERMS = {"Cough": 0.3, "acne": 0.2, "Rash": 0.25, "Fever": 0.06}


def person(draw, number):
    site = draw.pick({"North": 5, "South": 3, "West": 2})
    arm = draw.pick({"H": 3 if site == "North" else 1, "L": 2, "C": 1 if site == "North" else 3})
    return {
        "PATID": f"P{number:03}",
        "GROUP": arm,
        "FULLFL": flag(draw.chance(0.94)),
        "KEPTFL": flag(draw.chance(0.75)),
        "SITE": site,
        "SEX": "F" if draw.chance(0.4) else "M",
        "STAGE": draw.pick({1: 4, 2: 3, 5: 2}),
        "START": round(math.exp(draw.normal(2.4, 0.25)), 2),
        "DAYS": draw.whole(30, 62),
    }


def scores(draw, people):
    """Two scales at four visits. A subject may leave, and week 8 of PAIN is sometimes measured again."""
    for each in people:
        site = {"North": 0.0, "South": 1.5, "West": -1.5}[each["SITE"]]
        for scale, share in (("PAIN", 1.0), ("SLEEP", 0.4)):
            own, drift = draw.normal(0, 1.2), 0.0
            for week in WEEKS:
                if draw.chance(0.05):
                    break
                drift = 0.6 * drift + draw.normal(0, 0.8 + week / 8)
                mean = 4 + 0.5 * each["START"] + site + share * EFFECTS[each["GROUP"]] * week / 8
                repeats = draw.pick({1: 3, 2: 3, 3: 4}) if week == 8 and scale == "PAIN" else 1
                for repeat in range(repeats):
                    score = max(0.5, mean + own + drift + (draw.normal(0, 2.5) if repeat else 0))
                    yield {
                        "PATID": each["PATID"],
                        "SCALE": scale,
                        "WEEK": week,
                        "TRY": repeat + 1,
                        "DAY": 7 * week + draw.whole(-3, 3) + 7 * repeat,
                        "SCORE": f"{score:.3f}",
                        "GRADE": GRADES[draw.whole(0, 2)],
                        "RESCUE": flag(draw.chance(0.04)),
                    }


def events(draw, people):
    for each in people:
        for term, chance in TERMS.items():
            while draw.chance(chance * {"H": 1.3, "L": 1.0, "C": 0.8}[each["GROUP"]]):
                day, grade = draw.whole(1, each["DAYS"]), GRADES[draw.whole(0, 2)]
                yield {"PATID": each["PATID"], "TERM": term, "DAY": day, "GRADE": grade}


def relapses(draw, people):
    """In whole weeks, so that many times are tied."""
    for each in people:
        weeks = math.ceil(-math.log(1 - draw.uniform()) * {"H": 22, "L": 14, "C": 9}[each["GROUP"]])
        followed = draw.whole(6, 20)
        yield {"PATID": each["PATID"], "DAYS": 7 * min(weeks, followed), "CENSORED": int(weeks > followed)}


def write(name, records):
    records = list(records)
    with (FOLDER / f"{name}.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, records[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(records)


def write_exports():
    """Files that can each be read in more than one way."""
    polish = [
        "PATID~SITE~DOSE~SEEN~NOTE",  # the names of an earlier export, which are in another order
        "PATID~DOSE~SEEN~SITE~NOTE",
        "P002~1,250~01/02/39~Łódź~brak",
        "P003~2,500~03/04/40~Gdańsk",
        "P001~brak~05/06/07~Poznań~późno",
        "P004~9,999~07/08/09~Kraków~after the cut",
    ]
    (FOLDER / "polish.txt").write_bytes("".join(f"{line}\n" for line in polish).encode("cp1250"))
    american = ["PATID,DOSE,SEEN,SENT,LOT", 'P001,"1,250",01/02/2024,23400,1.50', 'P002,"2,500",03/04/2024,23411,2.10']
    (FOLDER / "american.csv").write_bytes("".join(f"{line}\n" for line in american).encode())
    workbook = Workbook()
    for sheet, day in ((workbook.active, 45000), (workbook.create_sheet("final"), 45300)):
        for row in (("PATID", "SEEN", "SENT"), ("P001", "10/11/12", day), ("P002", "03/02/01", day + 9)):
            sheet.append(row)
    workbook.active.title = "japanese"
    (FOLDER / "japanese.xlsx").write_bytes(workbook_bytes(workbook, datetime(2026, 1, 1, tzinfo=UTC)))


def main():
    FOLDER.mkdir(exist_ok=True)
    draw = Draws(SEED + 50)
    people = [person(draw, number) for number in range(1, 161)]
    write("people", people)
    write("scores", scores(Draws(SEED + 51), people))
    write("events", events(Draws(SEED + 52), people))
    write("relapses", relapses(Draws(SEED + 53), people))
    own = [("Peak", "High", 12.3456, 2.125), ("Peak", "Low", 8.25, 1.5), ("Trough", "High", 3.04999, 0.98765)]
    write(
        "levels",
        (
            {"row": row, "column": column, "statistic": name, "value": value}
            for row, column, *values in own
            for name, value in zip(("mean", "sd"), values, strict=True)
        ),
    )
    write_exports()


if __name__ == "__main__":
    main()
