"""The steps that Spark lacks, run on the executors."""

from __future__ import annotations

import json
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import TypedDict

import pyarrow as pa
from pyspark import cloudpickle
from pyspark.sql import DataFrame
from pyspark.sql.types import StringType, StructField, StructType

from ._command import FlintheadError, run_command

# The code travels with the tasks, so executors need no copy of this package.
cloudpickle.register_pickle_by_value(sys.modules[__package__])  # type: ignore[no-untyped-call]

# A task holds this much at a time, and runs the command once for it: enough to make its start cheap.
GROUP_BYTES = 64 * 2**20


class Lookup(TypedDict):
    """`step` makes the column `found` from the columns `args`."""

    step: dict[str, object]
    args: list[str]
    found: str


def _groups(batches: Iterable[pa.RecordBatch], most_bytes: int) -> Iterator[list[pa.RecordBatch]]:
    group: list[pa.RecordBatch] = []
    size = 0
    for batch in batches:
        group.append(batch)
        size += batch.nbytes
        if size >= most_bytes:
            yield group
            group, size = [], 0
    if group:
        yield group


def _find(lookup: Lookup, pipeline: Path, group: list[pa.RecordBatch]) -> pa.ChunkedArray:
    arguments = pa.Table.from_batches(group).select(lookup["args"])
    stream = pa.BufferOutputStream()
    with pa.ipc.new_stream(stream, arguments.schema) as writer:
        writer.write_table(arguments)
    flags = ["--from=arrow", "--to=arrows", "--threads=1", "--quiet"]
    output, warnings = run_command(["run", str(pipeline), "-", *flags], stream.getvalue().to_pybytes())
    for warning in warnings:
        print(f"flinthead: warning: {warning}", file=sys.stderr)
    found = pa.ipc.open_stream(output).read_all().column(0)
    if len(found) != arguments.num_rows:
        raise FlintheadError(f"flinthead gave {len(found)} rows for {arguments.num_rows}.")
    return found.cast(pa.string())


def _look_up(lookup: Lookup, most_bytes: int, batches: Iterable[pa.RecordBatch]) -> Iterator[pa.RecordBatch]:
    with tempfile.TemporaryDirectory(prefix="flinthead-") as folder:
        pipeline = Path(folder, "lookup.json")
        pipeline.write_text(json.dumps([lookup["step"], {"type": "SelectColumns", "columnNames": [lookup["found"]]}]))
        for group in _groups(batches, most_bytes):
            found = _find(lookup, pipeline, group)
            for batch in group:
                own, found = found[: batch.num_rows], found[batch.num_rows :]
                yield batch.append_column(lookup["found"], own.combine_chunks()).drop_columns(lookup["args"])


def with_lookup(frame: DataFrame, lookup: Lookup) -> DataFrame:
    """Puts the lookup's result in the place of its arguments. Only those go to the command."""
    kept = [field for field in frame.schema.fields if field.name not in lookup["args"]]
    schema = StructType([*kept, StructField(lookup["found"], StringType())])
    return frame.mapInArrow(partial(_look_up, lookup, GROUP_BYTES), schema)
