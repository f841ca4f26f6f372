"""Writes the synthetic study's datasets: a made-up 16-week trial in atopic dermatitis. No subject is real.

    python validation/study/generate.py

Every draw comes from `random.Random.random`, whose sequence Python keeps the same in all versions.
"""

import math
import random
from datetime import date, timedelta
from pathlib import Path
from statistics import NormalDist

import pandas as pd
import pyreadstat

SEED = 301
STUDY = "DEMO-301"
SUBJECTS = 372
ARMS = ("Placebo", "Examplimab 100 mg", "Examplimab 200 mg")
VISITS = (4, 8, 16)
LAST_DAY = 112
REGIONS = {"North America": 0.42, "Europe": 0.38, "Asia-Pacific": 0.20}
SITES = {"North America": (101, 102, 103, 104), "Europe": (201, 202, 203, 204), "Asia-Pacific": (301, 302)}
REASONS = (
    {"Lack of efficacy": 9, "Withdrawal by subject": 5, "Adverse event": 2, "Lost to follow-up": 3},
    {"Lack of efficacy": 3, "Withdrawal by subject": 4, "Adverse event": 3, "Lost to follow-up": 2},
    {"Lack of efficacy": 1, "Withdrawal by subject": 4, "Adverse event": 5, "Lost to follow-up": 2},
)
# Class → term → events in 100 subjects over the 16 weeks, in each arm. Skin infections are drawn apart.
EVENTS = {
    "Infections and infestations": {
        "Nasopharyngitis": (11, 13, 12),
        "Upper respiratory tract infection": (6, 6, 7),
        "Oral herpes": (2, 4, 5),
        "Urinary tract infection": (2, 2, 2),
        "Pneumonia": (0.6, 0.6, 0.6),
    },
    "Eye disorders": {"Conjunctivitis allergic": (2, 9, 14), "Dry eye": (1, 3, 5), "Blepharitis": (0.3, 2, 3)},
    "General disorders and administration site conditions": {
        "Injection site reaction": (5, 12, 19),
        "Injection site erythema": (1, 4, 6),
        "Fatigue": (3, 3, 3),
        "Pyrexia": (2, 1, 2),
    },
    "Skin and subcutaneous tissue disorders": {
        "Dermatitis atopic": (26, 11, 8),
        "Pruritus": (5, 2, 2),
        "Urticaria": (1, 1, 2),
    },
    "Nervous system disorders": {"Headache": (7, 8, 9), "Dizziness": (2, 2, 2)},
    "Gastrointestinal disorders": {"Nausea": (2, 3, 4), "Diarrhoea": (3, 3, 3)},
    "Musculoskeletal and connective tissue disorders": {"Arthralgia": (1, 3, 4), "Back pain": (2, 2, 1)},
    "Injury, poisoning and procedural complications": {"Ligament sprain": (1, 1, 1), "Wrist fracture": (0.5, 0.5, 0.5)},
}
SKIN_INFECTIONS = {"Impetigo": 4, "Folliculitis": 3, "Cellulitis": 2}
OFTEN_SERIOUS = {"Pneumonia", "Wrist fracture", "Cellulitis"}


class Draws:
    def __init__(self, seed):
        self.uniform = random.Random(seed).random

    def chance(self, p):
        return self.uniform() < p

    def normal(self, mean, sd):
        return NormalDist(mean, sd).inv_cdf(self.uniform())

    def whole(self, low, high):
        return low + int(self.uniform() * (high - low + 1))

    def pick(self, weights):
        left = self.uniform() * sum(weights.values())
        return next(choice for choice, weight in weights.items() if (left := left - weight) < 0)

    def days_to_event(self, per_100):
        return -math.log(1 - self.uniform()) * LAST_DAY * 100 / per_100


def flag(holds):
    return "Y" if holds else "N"


def subject(draw, number, blocks):
    region, prior = draw.pick(REGIONS), flag(draw.chance(0.35))
    block = blocks.setdefault((region, prior), [])  # permuted blocks of six within each stratum
    block += [] if block else sorted([0, 0, 1, 1, 2, 2], key=lambda _: draw.uniform())
    planned = block.pop()
    treated = number not in (58, 203, 311)
    actual = 1 if number == 145 else planned  # one dispensing error
    completed = treated and not draw.chance((0.22, 0.12, 0.11)[planned])
    days = draw.whole(110, 115) if completed else draw.whole(8, 100)
    sex, age = "F" if draw.chance(0.46) else "M", min(18 + round(abs(draw.normal(12, 21))), 82)
    races = {"ASIAN": 9, "WHITE": 1} if region == "Asia-Pacific" else {"WHITE": 16, "BLACK OR AFRICAN AMERICAN": 3}
    site = SITES[region][draw.whole(0, len(SITES[region]) - 1)]
    start = date(2024, 2, 5) + timedelta(days=number + draw.whole(0, 9))
    weight = round(math.exp(draw.normal(4.24 if sex == "F" else 4.39, 0.19)), 1)
    return {
        "STUDYID": STUDY,
        "USUBJID": f"{STUDY}-{site}-{number:03}",
        "REGION": region,
        "PRIORFL": prior,
        "AGE": age,
        "SEX": sex,
        "RACE": draw.pick({**races, "MULTIPLE": 0.4}),
        "WEIGHTBL": None if number in (77, 260) else weight,
        "EASIBL": round(min(16 + abs(draw.normal(8, 14)), 70), 1),
        "TRT01P": ARMS[planned],
        "TRT01A": ARMS[actual] if treated else "",
        "ITTFL": "Y",
        "SAFFL": flag(treated),
        "PPROTFL": flag(completed and actual == planned and not draw.chance(0.06)),
        "TRTSDT": start if treated else None,
        "TRTDURD": days if treated else None,
        "EOSSTT": "COMPLETED" if completed else "DISCONTINUED",
        "DCSREAS": "" if completed else draw.pick(REASONS[planned]) if treated else "Withdrawal by subject",
    }


def scores(draw, person):
    """The eczema score at each visit attended, and the last one carried forward to a missed Week 16."""
    arm = ARMS.index(person["TRT01A"])
    response = draw.normal((34, 60, 71)[arm] - 8 * (person["PRIORFL"] == "Y"), 31)
    records = []
    for week in VISITS:
        if person["TRTDURD"] >= 7 * week - 3 and not draw.chance(0.03):
            fall = min(response * {4: 0.74, 8: 0.9, 16: 1}[week] + draw.normal(0, 13), 100)
            value = min(round(person["EASIBL"] * (1 - fall / 100), 1), 72)
            change = round(100 * (value - person["EASIBL"]) / person["EASIBL"], 2)
            records.append({"PARAMCD": "EASI", "AVISITN": week, "AVAL": value, "PCHG": change, "DTYPE": ""})
    if records and records[-1]["AVISITN"] != 16:
        records.append({**records[-1], "AVISITN": 16, "DTYPE": "LOCF"})
    return records


def adverse_event(draw, person, body_system, term, day):
    serious = draw.chance(0.5 if term in OFTEN_SERIOUS else 0.008)
    start, ended = person["TRTSDT"] + timedelta(days=day - (day > 0)), draw.chance(0.85)
    related = draw.chance(0.8 if term.startswith(("Injection", "Conjunctivitis")) else 0.15)
    return {
        "AEBODSYS": body_system,
        "AEDECOD": term,
        "AESEV": draw.pick({"MODERATE": 1, "SEVERE": 2} if serious else {"MILD": 62, "MODERATE": 34, "SEVERE": 4}),
        "AESER": flag(serious),
        "AEREL": "" if draw.chance(0.01) else "RELATED" if related else "NOT RELATED",
        "AEOUT": "RECOVERED/RESOLVED" if ended else "NOT RECOVERED/NOT RESOLVED",
        "ASTDT": start,
        "AENDT": start + timedelta(days=draw.whole(1, 21)) if ended else None,
        "ASTDY": day,
        "TRTEMFL": "Y" if day > 0 else "",
    }


def adverse_events(draw, person, infection_day):
    arm, found = ARMS.index(person["TRT01A"]), []
    proneness = math.exp(draw.normal(-0.12, 0.5))
    for body_system, terms in EVENTS.items():
        for term, rates in terms.items():
            day = -7.0  # the week of screening gives events that are not treatment-emergent
            while (day := day + draw.days_to_event(rates[arm] * proneness)) < person["TRTDURD"]:
                found.append(adverse_event(draw, person, body_system, term, math.ceil(day) or -1))
    if infection_day <= person["TRTDURD"]:
        term = draw.pick(SKIN_INFECTIONS)
        found.append(adverse_event(draw, person, "Infections and infestations", term, infection_day))
    if person["DCSREAS"] == "Adverse event" and not any(event["TRTEMFL"] for event in found):
        body_system = "Skin and subcutaneous tissue disorders"
        found.append(adverse_event(draw, person, body_system, "Dermatitis atopic", person["TRTDURD"]))
    return sorted(found, key=lambda event: event["ASTDY"])


def titres(draw, person):
    """Antibody titres on a doubling scale, before and after a booster. Half of 10 stands for one that is below 10."""
    arm, records = ARMS.index(person["TRT01A"]), []
    for number, (antigen, start, rise) in enumerate([("Tetanus", 2.5, 2.6), ("Meningococcal C", 1.2, 3.4)], start=1):
        own, base = draw.normal(start, 1.5), None
        for week, share in ((0, 0), (8, 1), (16, 0.7)):
            if person["TRTDURD"] >= 7 * week - 3 and not draw.chance(0.03):
                doublings = own + share * (rise - 0.15 * arm) + draw.normal(0, 0.4 + share)
                titre = 5.0 * 2 ** max(math.floor(doublings), 0)
                base = base if week else titre
                visit = {"AVISIT": f"Week {week}" if week else "Baseline", "AVISITN": week}
                records.append({"PARAM": antigen, "PARAMN": number, **visit, "AVAL": titre, "BASE": base})
    return records


def flare(draw, person):
    """The days to a first flare, or to the end of follow-up, with how it ended."""
    risk = (
        (150, 85, 55)[ARMS.index(person["TRT01A"])] * (person["EASIBL"] / 28) * (1.4 if person["PRIORFL"] == "Y" else 1)
    )
    day, last = math.ceil(draw.days_to_event(risk)), person["TRTDURD"]
    kind = draw.pick({"Worsening of EASI": 2, "Rescue medication": 1})
    end = "Completed the study" if person["EOSSTT"] == "COMPLETED" else "Discontinued"
    return [
        {"PARAMCD": "TTFLARE", "AVAL": min(day, last), "CNSR": int(day > last), "EVNTDESC": end if day > last else kind}
    ]


def further_datasets(adsl):
    """Each has its own seed, so that it changes no other."""
    found = {}
    for name, seed, records_of in (("adis", SEED + 1000, titres), ("adflare", SEED + 1001, flare)):
        draw, treated = Draws(seed), (person for person in adsl if person["SAFFL"] == "Y")
        found[name] = [
            {"STUDYID": STUDY, "USUBJID": person["USUBJID"], **record}
            for person in treated
            for record in records_of(draw, person)
        ]
    return found


def main_datasets():
    draw, blocks = Draws(SEED), {}
    adsl = sorted((subject(draw, n, blocks) for n in range(1, SUBJECTS + 1)), key=lambda person: person["USUBJID"])
    adeff, adae, adtte = [], [], []
    for person in (person for person in adsl if person["SAFFL"] == "Y"):
        key = {"STUDYID": STUDY, "USUBJID": person["USUBJID"]}
        day = math.ceil(draw.days_to_event((30, 14, 9)[ARMS.index(person["TRT01A"])]))
        last = person["TRTDURD"]
        adtte.append({**key, "PARAMCD": "TTSINF", "AVAL": min(day, last), "CNSR": int(day > last)})
        adeff += [{**key, **record} for record in scores(draw, person)]
        adae += [{**key, **record} for record in adverse_events(draw, person, day)]
    return {"adsl": adsl, "adeff": adeff, "adae": adae, "adtte": adtte}


def datasets():
    main = main_datasets()
    return {name: pd.DataFrame(records) for name, records in (main | further_datasets(main["adsl"])).items()}


def write(frames, folder):
    for name, frame in frames.items():
        dates = [column for column in frame if column.endswith("DT")]
        for column in dates:
            frame[column] = [(day - date(1960, 1, 1)).days if day else None for day in frame[column]]
        pyreadstat.write_xport(
            frame,
            str(folder / f"{name}.xpt"),
            table_name=name.upper(),
            file_format_version=5,
            variable_format=dict.fromkeys(dates, "DATE9."),
        )


if __name__ == "__main__":
    write(datasets(), Path(__file__).parent / "data")
