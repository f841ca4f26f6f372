"""The run time that outputs print."""

import os
from datetime import UTC, datetime

from fourfold._errors import InputError


def fixed_epoch() -> str:
    """`SOURCE_DATE_EPOCH` as it was set. A blank one counts as none."""
    return os.environ.get("SOURCE_DATE_EPOCH", "").strip()


def run_time() -> datetime:
    """Now, in UTC and whole seconds, unless `SOURCE_DATE_EPOCH` fixes it."""
    fixed = fixed_epoch()
    if not fixed:
        return datetime.now(UTC).replace(microsecond=0)
    try:
        return datetime.fromtimestamp(int(fixed), UTC)
    except (ValueError, OverflowError, OSError):
        raise InputError(
            f"SOURCE_DATE_EPOCH is '{fixed}'. Set it to whole seconds since 1970, such as 1767225600."
        ) from None
