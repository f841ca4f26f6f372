"""Writes the synthetic study's safety datasets. No subject is real, and the medical queries are made up too.

    python validation/study/generate_safety.py

adlb, advs and adcm belong to the trial of generate.py. The others pool it with a small crossover trial, DEMO-302, and
add a second period: the crossover's other treatment, or an open-label extension. Each dataset has its own seed.
"""

import math
from pathlib import Path

import pandas as pd
from generate import ARMS, SEED, Draws, adverse_event, adverse_events, flag, main_datasets, subject, write

CROSSOVER, OPEN_LABEL = "DEMO-302", "Examplimab open-label"
VISITS = {0: "Baseline", 8: "Week 8", 16: "Week 16"}
# Code → name, decimal places, median, spread between and within subjects, change at the high dose, normal range.
LABS = {
    "ALT": ("Alanine aminotransferase (U/L)", 0, 23, 0.4, 0.25, 0.15, (6, 40)),
    "CREAT": ("Creatinine (mg/dL)", 2, 0.86, 0.17, 0.08, 0.03, (0.6, 1.2)),
    "SODIUM": ("Sodium (mEq/L)", 0, 140, 0.014, 0.02, -0.005, (135, 145)),
    "HGB": ("Hemoglobin (g/dL)", 1, 14, 0.08, 0.04, -0.02, (12, 17)),
}
VITAL_SIGNS = {
    "SYSBP": ("Systolic blood pressure (mm Hg)", 0, 122, 0.11, 0.07, 0.02, None),
    "DIABP": ("Diastolic blood pressure (mm Hg)", 0, 76, 0.11, 0.08, 0.01, None),
}
# Class → medication → the share of subjects who take it.
MEDICATIONS = {
    "Emollients and protectives": {"Paraffin": 0.3, "Urea": 0.1, "pH-neutral wash": 0.04},
    "Corticosteroids, dermatological": {"Hydrocortisone": 0.16, "Mometasone": 0.1},
    "Antihistamines": {"Cetirizine": 0.14, "Loratadine": 0.07},
    "Analgesics": {"Paracetamol": 0.15},
    "": {"": 0.01},
}
# Query → its organ system, its narrow terms, and the further terms of its broad scope.
QUERIES = {
    "Nasopharyngitis": ("Infections", ["Nasopharyngitis"], ["Upper respiratory tract infection"]),
    "Bacterial infection": ("Infections", ["Impetigo", "Cellulitis", "Folliculitis"], ["Pneumonia"]),
    "Pneumonia": ("Infections", ["Pneumonia"], []),
    "Local reaction": ("General", ["Injection site reaction", "Injection site erythema"], []),
    "Fatigue": ("General", ["Fatigue"], ["Dizziness"]),
    "Rash": ("Skin", ["Urticaria"], ["Dermatitis atopic", "Pruritus"]),
    "Fracture": ("Musculoskeletal", ["Wrist fracture"], ["Ligament sprain"]),
    "Erectile dysfunction": ("Reproductive", ["Erectile dysfunction"], ["Libido decreased"]),
    "Abnormal uterine bleeding": ("Reproductive", ["Heavy menstrual bleeding"], ["Menstruation irregular"]),
}
OF_ONE_SEX = {
    "M": ("Erectile dysfunction", "Libido decreased"),
    "F": ("Heavy menstrual bleeding", "Menstruation irregular"),
}
ALGORITHMS = {"Muscle injury": 4, "Hypoglycemia": 4, "Hyperglycemia": 7, "Hypersensitivity": 4}  # their criteria
SERIOUSNESS = {"AESLIFE": 0.15, "AESHOSP": 0.8, "AESDISAB": 0.05, "AESCONG": 0, "AESMIE": 0.2}


def measurements(draw, person, parameters):
    """A record for each parameter and visit attended. A few have no value, and a few have a second one days later."""
    dose, records = ARMS.index(person["TRT01A"]) / 2, []
    for number, (code, (name, places, median, between, within, change, limits)) in enumerate(parameters.items(), 1):
        own, base = draw.normal(math.log(median), between), None
        for week, visit in VISITS.items():
            is_attended = person["TRTDURD"] >= 7 * week - 3 and not draw.chance(0.02)
            day = 7 * week + draw.whole(-3, 0) if week else 1
            for repeat in range(is_attended * (1 + (week > 0 and draw.chance(0.03)))):
                spike = draw.normal(7 * within, 2 * within) if week and draw.chance(0.01 + 0.015 * dose) else 0
                shift = draw.normal(change * dose * (week > 0), within) + math.copysign(spike, change)
                value = None if draw.chance(0.005) else round(math.exp(own + shift), places)
                base = base if week else value
                known = week and None not in (value, base)
                record = {"PARAMCD": code, "PARAM": name, "PARAMN": number, "AVISIT": visit, "AVISITN": week}
                record |= {"ADY": day + 3 * repeat, "AVAL": value, "BASE": base}
                record |= {"CHG": round(value - base, places) if known else None, "ANL01FL": "" if repeat else "Y"}
                records.append(record | (against_range(record, *limits) if limits else {}))
    return records


def against_range(record, low, high):
    """The normal range, and the level of abnormality from 0 to 3, by limits like those of the FDA's safety guide."""

    def indicator(value):
        return "" if value is None else "LOW" if value < low else "HIGH" if value > high else "NORMAL"

    code, value, base, change = (record[name] for name in ("PARAMCD", "AVAL", "BASE", "CHG"))
    if value is None or (code in ("CREAT", "HGB") and change is None):
        level = None
    elif code == "ALT":
        level = sum(value > times * high for times in (3, 5, 10))
    elif code == "SODIUM":
        level = sum(value < limit for limit in (132, 130, 125))
    elif code == "CREAT":
        level = sum(round(value / base, 9) >= times for times in (1.5, 2, 3))
    else:
        level = 3 if change < -2 else 2 if change < -1.5 else 0
    return {"ANRLO": low, "ANRHI": high, "ANRIND": indicator(value), "BNRIND": indicator(base), "ABNLEVEL": level}


def medications(draw, person):
    return [
        {"CMCLAS": kind, "CMDECOD": name, "ONTRTFL": flag(draw.chance(0.8))}
        for kind, names in MEDICATIONS.items()
        for name, share in names.items()
        if draw.chance(share * (1.3 if person["TRT01A"] == ARMS[0] else 1))
    ]


def crossover_subjects(draw):
    """Two in three start on the high dose, and the others on placebo. Nobody has the low dose."""
    people = []
    for number in range(401, 473):
        person, arm = subject(draw, number, {}), ARMS[2 * (number % 3 > 0)]
        person |= {"STUDYID": CROSSOVER, "USUBJID": f"{CROSSOVER}-401-{number}", "TRT01P": arm, "TRT01A": arm}
        if number in (410, 433, 459):
            person |= {"EOSSTT": "DISCONTINUED", "DCSREAS": "Death", "PPROTFL": "N"}
        people.append(person)
    return people


def pooled_subject(draw, person):
    treated, died = person["SAFFL"] == "Y", person["DCSREAS"] == "Death"
    second = ARMS[2 - ARMS.index(person["TRT01P"])] if person["STUDYID"] == CROSSOVER else OPEN_LABEL
    goes_on = person["EOSSTT"] == "COMPLETED" and draw.chance(0.6 if second == OPEN_LABEL else 1)
    stopped = person["DCSREAS"] or ("Adverse event" if draw.chance(0.02) else "")
    return person | {
        "ETHNIC": draw.pick({"HISPANIC OR LATINO": 14, "NOT HISPANIC OR LATINO": 83, "NOT REPORTED": 3}),
        "DIABFL": flag(draw.chance(0.12)),
        "RANDFL": "Y",
        "TRTDURY": round(person["TRTDURD"] / 365.25, 6) if treated else None,
        "TRT02A": second if goes_on else "",
        "TR02DURD": draw.whole(60, 250 if second == OPEN_LABEL else 115) if goes_on else None,
        "DCTREAS": stopped if treated else "",
        "DTHDY": person["TRTDURD"] + draw.whole(1, 9) if died else None,
        "DTHCAUS": draw.pick({"Infection": 2, "Cardiovascular": 1}) if died else "",
    }


def screen_failure(draw, number):
    study = CROSSOVER if number % 5 == 0 else "DEMO-301"
    flags = dict.fromkeys(("RANDFL", "ITTFL", "SAFFL", "PPROTFL"), "N")
    return {"STUDYID": study, "USUBJID": f"{study}-901-{number}", "AGE": draw.whole(18, 80), **flags}


def liver_peaks(draw, labs):
    """The highest values after baseline, in multiples of the upper limit of normal. Only ALT is in adlb."""
    alt = [
        each["AVAL"] / each["ANRHI"] for each in labs if each["PARAMCD"] == "ALT" and each["AVISITN"] and each["AVAL"]
    ]
    others = {name: round(math.exp(draw.normal(-0.4, 0.5)), 2) for name in ("BILIPEAK", "ALPPEAK")}
    return {"ALTPEAK": round(max(alt), 3), **others} if alt else {}


def pooled_events(draw, person, first):
    """`first` are the events of the first period, where the main trial has them. APDY is the day within the period."""
    if person["STUDYID"] == CROSSOVER:
        first = adverse_events(draw, person, math.inf)
        for term in (term for term in OF_ONE_SEX[person["SEX"]] if draw.chance(0.1)):
            first.append(adverse_event(draw, person, "Reproductive system and breast disorders", term, 5))
    if person["DTHCAUS"]:
        infection = person["DTHCAUS"] == "Infection"
        names = ("Infections and infestations", "Pneumonia") if infection else ("Cardiac disorders", "Cardiac arrest")
        fatal = {"AESEV": "SEVERE", "AESER": "Y", "AEOUT": "FATAL"}
        first.append(adverse_event(draw, person, *names, person["TRTDURD"]) | fatal)
    periods = [(person["TRT01A"], first)]
    if arm := person["TRT02A"]:
        later = {"TRT01A": arm if arm in ARMS else ARMS[1], "TRTDURD": person["TR02DURD"]}
        periods.append((arm, adverse_events(draw, person | later, math.inf)))
    records = []
    for period, (arm, events) in enumerate(periods, start=1):
        emergent = [event for event in events if event["TRTEMFL"]]
        for event in emergent:
            is_last = period == 1 and person["DCTREAS"] == "Adverse event" and event is emergent[-1]
            action = draw.pick({"DOSE NOT CHANGED": 90, "DRUG INTERRUPTED": 7, "DOSE REDUCED": 3})
            record = {name: event[name] for name in ("AEBODSYS", "AEDECOD", "AESEV", "AESER", "AEREL", "AEOUT")}
            record |= {"AETERM": event["AEDECOD"].upper()[:20].strip(), "AESDTH": flag(event["AEOUT"] == "FATAL")}
            record |= {name: flag(event["AESER"] == "Y" and draw.chance(p)) for name, p in SERIOUSNESS.items()}
            record |= {"AEACN": "DRUG WITHDRAWN" if is_last else action, "APERIOD": period, "APDY": event["ASTDY"]}
            is_narrow = any(event["AEDECOD"] in narrow for _, narrow, _ in QUERIES.values())
            records.append(record | {"TRTA": arm, "NARROWFL": flag(is_narrow)})
    return records


def in_queries(events):
    """A record for each event of the first period, each query that holds it, and each scope. Broad includes narrow."""
    kept = ("USUBJID", "AEDECOD", "AETERM", "AESEV", "AESER", "AEACN", "AEOUT", "APDY")
    return [
        {name: event[name] for name in kept} | {"OCMQSYS": system, "OCMQNAM": query, "SCOPE": scope}
        for event in events
        for query, (system, narrow, broad) in QUERIES.items()
        for scope, terms in (("NARROW", narrow), ("BROAD", narrow + broad))
        if event["APERIOD"] == 1 and event["AEDECOD"] in terms
    ]


def criteria_met(draw, person):
    """A record for each criterion of an algorithmic query that the subject meets. They are drawn, not derived."""
    return [
        {"ALGO": name, "CRITN": number}
        for name, count in ALGORITHMS.items()
        for number in range(1, count + 1)
        if draw.chance(0.12 if person["DIABFL"] == "Y" and "glycemia" in name else 0.012)
    ]


def for_treated(people, seed, records_of):
    draw, treated = Draws(SEED + seed), (person for person in people if person["SAFFL"] == "Y")
    return [{"USUBJID": person["USUBJID"], **record} for person in treated for record in records_of(draw, person)]


def datasets():
    main = main_datasets()

    def own(records, person):
        return [record for record in records if record["USUBJID"] == person["USUBJID"]]

    adlb = for_treated(main["adsl"], 2000, lambda draw, person: measurements(draw, person, LABS))
    draw = Draws(SEED + 2003)
    people = [pooled_subject(draw, person) for person in main["adsl"] + crossover_subjects(draw)]
    people = [person | liver_peaks(draw, own(adlb, person)) for person in people]
    events = for_treated(people, 2004, lambda draw, person: pooled_events(draw, person, own(main["adae"], person)))
    subjects = pd.DataFrame(people + [screen_failure(draw, number) for number in range(501, 561)])
    tables = {
        "adlb": adlb,
        "advs": for_treated(main["adsl"], 2001, lambda draw, person: measurements(draw, person, VITAL_SIGNS)),
        "adcm": for_treated(main["adsl"], 2002, medications),
        "adslpool": subjects.drop(columns=["TRTSDT", "PRIORFL"]),
        "adaepool": events,
        "adocmq": in_queries(events),
        "adalgo": for_treated(people, 2005, criteria_met),
    }
    frames = {name: pd.DataFrame(records) for name, records in tables.items()}
    return {
        name: frame.fillna(dict.fromkeys(frame.select_dtypes(exclude="number"), "")) for name, frame in frames.items()
    }


if __name__ == "__main__":
    write(datasets(), Path(__file__).parent / "data")
