"""The files that are generated from the bundled packs, and then committed."""

import json
from collections.abc import Sequence
from pathlib import Path

from fourfold.qualify._inventory import INVENTORY_FILE, inventory_bytes
from fourfold.qualify._material import Material
from fourfold.qualify._record import Row
from fourfold.qualify._report import evidence_markdown, matrix_markdown
from fourfold.qualify._stages import Findings

_START, _END = "<!-- `make reports` writes from here -->\n", "<!-- to here -->"


def generated_files(material: Material, findings: Findings) -> dict[str, bytes]:
    """By their paths in the repository."""
    matrix = list(findings.rows.values())
    return {
        f"validation/{INVENTORY_FILE}": inventory_bytes(material),
        "validation/evidence.json": _evidence_bytes(matrix),
        "reports/traceability.md": matrix_markdown(matrix, findings.cases),
        "README.md": _with_section(material.root.parent / "README.md", evidence_markdown(matrix, findings.cases)),
    }


def _with_section(readme: Path, section: str) -> bytes:
    before, start, rest = readme.read_text("utf-8").partition(_START)
    return f"{before}{start}{section}{rest[rest.index(_END) :]}".encode()


def _evidence_bytes(matrix: Sequence[Row]) -> bytes:
    """What a study's report shows behind a number: only the cases that passed, in classes whose link is proved."""
    methods = {
        row.name: {
            "requirement": ", ".join(row.requirements),
            "evidence": [
                {"source": each.label, "cases": cell.passed} for each, cell in row.cells.items() if cell.linked
            ],
        }
        for row in matrix
    }
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(entry)}" for name, entry in methods.items())
    return f'{{"version": 1, "methods": {{\n{lines}\n}}}}\n'.encode()
