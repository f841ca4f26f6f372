"""The run time that outputs print."""

import os
from datetime import UTC, datetime

from fourfold._errors import InputError


def run_time() -> datetime:
    """Now, in UTC and whole seconds, unless `SOURCE_DATE_EPOCH` fixes it."""
    fixed = os.environ.get("SOURCE_DATE_EPOCH", "").strip()
    if not fixed:
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(fixed), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"SOURCE_DATE_EPOCH is '{fixed}'. Set it to whole seconds since 1970, such as 1767225600."
        ) from None
