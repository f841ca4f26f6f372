"""`python -m fourfold.qualify`, in a checkout: remakes the inventory, the evidence and reports/traceability.md."""

import sys

from fourfold._folder import write_files
from fourfold._resources import bundled
from fourfold.qualify._coverage import result_failures
from fourfold.qualify._generated import generated_files
from fourfold.qualify._material import load_material
from fourfold.qualify._plan import plan
from fourfold.qualify._stages import carry_out


def main() -> str | None:
    """Returns what went wrong."""
    if not bundled("pyproject.toml").is_file():
        return "This remakes files of fourfold's repository. To qualify an installation, run `fourfold validate`."
    material = load_material(bundled("validation"))
    findings = carry_out(plan(material, checks=()), material)
    if findings.interrupted:
        return "Interrupted. Nothing was written."
    files = generated_files(material, findings)
    write_files(bundled(), files)
    print("Wrote", ", ".join(files))
    failures = (*material.failures, *result_failures(findings.cases, ()))
    return "\n".join(f"{failure.cause}: {failure.detail}" for failure in failures) or None


if __name__ == "__main__":
    sys.exit(main())
