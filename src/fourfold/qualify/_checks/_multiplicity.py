"""A testing procedure across outputs."""

import math
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fourfold.qc import compare
from fourfold.qualify._checking import Seen, verifies
from fourfold.reporting import report

# Of four subjects an arm, the active are all cured and the others all relapse. Fisher's one-sided p is 1 in 70.
_SUBJECTS = "USUBJID,ARM,CURED,RELAPSED\n" + "".join(f"A{i},A,Y,N\nP{i},P,N,Y\n" for i in range(4))
_P = 1 / math.comb(8, 4)


def _study(path: Path, method: str, relapse_is_better: str) -> dict[str, Any]:
    common = {"title": "Title", "population": "all"}
    compared = {"measure": "risk_difference", "method": "mn", "test": "fisher"}
    tested = {"type": "responder", "interval": "wilson", "compare": compared, **common}
    hypotheses = {
        "H1": {"output": "relapsed", "better": relapse_is_better},
        "H2": {"output": "cured", "better": "higher"},
    }
    procedure = {"type": "multiplicity", "method": method, "alpha": 0.025, "sides": 1, "hypotheses": hypotheses}
    names = ("cured", "relapsed")
    return {
        "version": 1,
        "study": "OQ",
        "data": {"adsl": str(path)},
        "arms": ["P", "A"],
        "control": "P",
        "populations": {"all": {"label": "All", "where": "all", "arm": "ARM"}},
        "endpoints": {
            name: {"label": name, "data": "adsl", "response": f"{name} = 'Y'", "missing": "error"} for name in names
        },
        "outputs": {
            **{name: tested | {"number": number, "endpoint": name} for number, name in enumerate(names, start=1)},
            "testing": procedure | common | {"number": 3},
        },
    }


@verifies("FF-ANA-091")
def testing_procedure(folder: Path) -> Iterator[Seen]:
    """Two outputs' p-values are adjusted together. An effect in the wrong direction stops a fixed sequence."""
    path = folder / "adsl.csv"
    path.write_text(_SUBJECTS, "utf-8")
    for method, better, adjusted, rejected in (
        ("fixed-sequence", "lower", _P, 1),
        ("bonferroni", "lower", 2 * _P, 0),
        ("fixed-sequence", "higher", 1, 0),
    ):
        made = report(study := _study(path, method, better))
        values = made.to_frame().query("output == 'testing'").groupby("statistic")["value"].agg(list)
        seen = [round(p, 12) for p in values["adjusted_p"]], values["decision"]
        yield Seen(f"{method}, where {better} relapse is better", ([round(adjusted, 12)] * 2, [rejected] * 2), seen)
    said = " ".join(str(made["cured"]).split())
    yield Seen("Whether a tested output names the procedure's table", True, "Table 3 adjusts for multiplicity" in said)
    made.save(folder / "out", formats="rtf")
    yield Seen("Whether QC passes the RTF", True, compare(study, folder / "out" / "report.rtf").passed)
