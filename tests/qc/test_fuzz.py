"""Damaged files never crash a comparison, and never pass unless every number is still there."""

import random

import pytest
from support.production import WRITERS, printed

FRAGMENTS = (
    *(b"{", b"}", b"\\", b"\\cell ", b"\\row ", b"\\trowd ", b"\\cellx-9 ", b"\\clmrg ", b"\\page ", b"\\sect "),
    *(b"\\u-1", b"\\'", b"\\bin3 ", b"\\*", b"\\header ", b"\\v ", b"\\super ", b"\\li-999 ", b"\\trhdr "),
    *(b"\n", b"\f", b"\t", b",", b'"', b"    ", b"\n-----\n", b"(N=", b"(continued)", b"\nTable 14.2.1\n", b"1e99"),
    *(b"<table>", b"</table>", b"<td rowspan=3>", b"<tr>", b"</", b"<!", b"<thead>", b"\xff", b"\xe2\x81\xb4"),
)


def damaged(content, chance):
    for _ in range(chance.choice((1, 1, 2, 5, 30))):
        start, other = chance.randrange(len(content) + 1), chance.randrange(len(content) + 1)
        put = chance.choice((b"", chance.choice(FRAGMENTS), content[other : other + chance.randrange(200)]))
        content = content[:start] + put + content[start + chance.choice((0, 0, 1, 5, 80)) :]
    return content


@pytest.mark.parametrize("suffix", ["rtf", "txt", "csv", "html"])
@pytest.mark.parametrize("name", ["sensitivity", "shift", "sae-listing"])
def test_damage_at_random(qc, name, suffix):
    chance, whole = random.Random(name + suffix), WRITERS[suffix](printed(name))
    outcomes = [qc(damaged(whole, chance), f"{name}.{suffix}") for _ in range(12)]
    assert all(each.compared == each.total for each in outcomes if each.passed)
    assert not all(outcomes)


@pytest.mark.parametrize("suffix", ["rtf", "html", "xlsx"])
def test_a_file_cut_anywhere_is_unread(qc, suffix):
    whole = WRITERS[suffix](printed("responder"))
    for length in range(0, len(whole) - 20, len(whole) // 12):
        assert [finding.finding for finding in qc(whole[:length], f"responder.{suffix}").findings] == ["unread"]


@pytest.mark.parametrize("suffix", ["rtf", "txt", "csv", "html", "xlsx", "xpt", "sas7bdat"])
def test_garbage_never_passes(qc, suffix):
    chance = random.Random(suffix)
    for content in (chance.randbytes(2000), b"".join(chance.choices(FRAGMENTS, k=300)), b"Table 14.2.1\n", b"{\\rtf1}"):
        comparison = qc(content, f"responder.{suffix}")
        assert any(finding.fails for finding in comparison.findings)
