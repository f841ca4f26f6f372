"""Reads Parquet, where pyarrow is installed."""

from fourfold._errors import InputError
from fourfold.data.readers import _frames
from fourfold.data.readers._contents import Cells, DatasetContents, ReadRequest, variable_name

MOST_RECORDS = 50_000_000  # a few bytes of Parquet can declare any number


def read(content: bytes, request: ReadRequest) -> DatasetContents:
    try:
        import pyarrow
        import pyarrow.parquet
    except ImportError:
        raise InputError(
            f"Reading {request.origin} needs pyarrow. Install it with: python -m pip install pyarrow"
        ) from None
    try:
        file = pyarrow.parquet.ParquetFile(pyarrow.BufferReader(content))
        if (size := file.metadata.num_rows) > MOST_RECORDS:
            raise InputError(f"{request.origin} has more than {MOST_RECORDS:,} records, the limit. Export a subset.")
        written = file.schema_arrow.names
        names = [variable_name(name) for name in written]
        variables: dict[str, Cells] = {}
        for position in request.wanted(names).values():  # one at a time, to save memory
            table = file.read([written[position]], use_threads=False)
            table.validate(full=True)
            frame = table.to_pandas(ignore_metadata=True, integer_object_nulls=True)
            variables |= _frames.read(frame, request).variables
    except InputError:
        raise
    except (pyarrow.ArrowException, OSError, ValueError):
        raise InputError(f"{request.origin} is cut short or damaged. Copy or export it again.") from None
    return DatasetContents(names, variables, range(1, size + 1))
