"""How numbers are rounded and printed, seen in finished tables."""

from collections.abc import Iterator
from pathlib import Path

from fourfold.qualify._checking import Seen, verifies
from fourfold.qualify._checks._sample import printed, report_on, subjects_study


def _responder_table(
    control: tuple[int, int], active: tuple[int, int], measure: str = "risk_difference"
) -> dict[str, list[str]]:
    """The cells for these responders and subjects, by the first word of each row's label."""
    compare = {"measure": measure, "method": "mn", "test": "fisher"}
    output = {"type": "responder", "endpoint": "e", "interval": "wilson", "compare": compare}
    endpoint = {"label": "Response", "data": "adsl", "response": "Y = 1", "missing": "error"}
    made = report_on(
        subjects_study(output, endpoints={"e": endpoint}),
        ARM=["Placebo"] * control[1] + ["Active"] * active[1],
        Y=[int(number < x) for x, n in (control, active) for number in range(n)],
    )
    return {label.split()[0].rstrip(","): cells for label, *cells in printed(made["t"])}


@verifies("FF-TAB-001")
def rounding(_: Path) -> Iterator[Seen]:
    """A half goes away from zero, even where the binary number lies just below it."""
    yield Seen("1/16 and 23/80", ["1 (6.3)", "23 (28.8)"], _responder_table((1, 16), (23, 80))["Response"])
    yield Seen("0/16 minus 1/16", "-6.3", _responder_table((1, 16), (0, 16))["Difference"][1].split()[0])
    yield Seen("1/50 minus 1/49", "0.0", _responder_table((1, 49), (1, 50))["Difference"][1].split()[0])
    study = subjects_study({"type": "summary", "variables": ["X"]}, variables={"X": {"label": "X", "decimals": 0}})
    made = report_on(study, ARM=["Placebo", "Placebo", "Active", "Active"], X=[60.3, 60.8, -0.5, 0.0])
    yield Seen("The medians 60.55 and -0.25", ["Median", "60.6", "-0.3"], printed(made["t"])[2])


@verifies("FF-TAB-002")
def special_values(_: Path) -> Iterator[Seen]:
    """Nobody, everybody, nearly either, extreme p-values and undefined ratios each print by their own rule."""
    extreme = _responder_table((1, 3000), (2999, 3000))
    yield Seen("1/3000 and 2999/3000", ["1 (<0.1)", "2999 (>99.9)"], extreme["Response"])
    yield Seen("Their p-value", ["", "<0.0001"], extreme["p-value"])
    opposite = _responder_table((0, 3), (3, 3), "risk_ratio")
    yield Seen("0/3 and 3/3", ["0", "3 (100)"], opposite["Response"])
    yield Seen("Their p-value, which is 2/20", ["", "0.1000"], opposite["p-value"])
    yield Seen("Their infinite ratio and upper limit", ["NE", "NE)"], opposite["Risk"][1].split()[::2])
    nobody = _responder_table((0, 3), (0, 3), "risk_ratio")
    yield Seen("The ratio of 0/3 and 0/3", ["", "NE"], nobody["Risk"])
    yield Seen("Their p-value, which is 1", ["", ">0.9999"], nobody["p-value"])
