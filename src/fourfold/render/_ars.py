"""ars.json: a report in CDISC's Analysis Results Standard."""

import json

from fourfold._errors import InputError
from fourfold.render._formats import RenderJob


def ars_files(job: RenderJob) -> dict[str, bytes]:
    if job.reporting_event is None:
        raise InputError("The format 'ars' describes a study's whole report. Pass formats=['ars'] to fourfold.report.")
    return {
        "ars.json": json.dumps(job.reporting_event(), ensure_ascii=False, indent=1).encode("utf-8", "replace") + b"\n"
    }
