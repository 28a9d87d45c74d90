"""From a pipeline to a DataFrame. The driver sees only schemas and SQL."""

import json
import os
import tempfile
import threading
import uuid
import warnings
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TypeAlias, TypedDict

from pyspark.sql import DataFrame, SparkSession
from pyspark.sql.types import StructType

from ._command import FlintheadError, run_command
from ._lookups import Lookup, with_lookup

Pipeline: TypeAlias = Sequence[Mapping[str, object] | str] | str | os.PathLike[str]


class Stage(TypedDict):
    view: str
    sql: str
    lookup: Lookup | None


class Plan(TypedDict):
    settings: dict[str, str]
    stages: list[Stage]
    result: str


# Spark's defaults for the settings that change how the printed SQL is read and typed.
DIALECT = {
    "spark.sql.caseSensitive": "false",
    "spark.sql.parser.escapedStringLiterals": "false",
    "spark.sql.timestampType": "TIMESTAMP_LTZ",
    "spark.sql.ansi.enforceReservedKeywords": "false",
    "spark.sql.decimalOperations.allowPrecisionLoss": "true",
    "spark.sql.legacy.sizeOfNull": "true",
}

# A session's settings are shared by its threads, so calls take turns to change them.
_SETTINGS_LOCK = threading.Lock()


def _to_json(value: object) -> object:
    """Lets an option that takes a schema be given a StructType."""
    if isinstance(value, StructType):
        return value.jsonValue()
    if isinstance(value, Mapping):
        return dict(value)
    advice = " Put it in `tables`, and give its name." if isinstance(value, DataFrame) else ""
    raise TypeError(f"A step cannot hold a {type(value).__name__}.{advice}")


def _plan(pipeline: Pipeline, df: DataFrame, tables: Mapping[str, DataFrame], flags: Sequence[str]) -> Plan:
    with tempfile.TemporaryDirectory(prefix="flinthead-") as folder:

        def saved(name: str, text: str) -> Path:
            # A wide schema would not fit in an argument.
            path = Path(folder, name)
            path.write_text(text, encoding="utf-8")
            return path

        if isinstance(pipeline, str | os.PathLike):
            path = Path(pipeline).absolute()
        else:
            path = saved("steps.json", json.dumps(pipeline, default=_to_json, allow_nan=False))
        arguments = ["sql", str(path), *flags, f"--schema=@{saved('input', df.schema.json())}"]
        for index, (name, table) in enumerate(tables.items()):
            arguments.append(f"--table={name}=@{saved(f'table{index}', table.schema.json())}")
        output, messages = run_command(arguments)
    for message in messages:
        warnings.warn(message, stacklevel=3)
    plan: Plan = json.loads(output)
    return plan


def _set(spark: SparkSession, key: str, value: str, undo: ExitStack) -> None:
    before = spark.conf.get(key, None)
    spark.conf.set(key, value)
    if before is None:
        undo.callback(spark.conf.unset, key)
    else:
        undo.callback(spark.conf.set, key, before)


def _create_view(frame: DataFrame, name: str, undo: ExitStack) -> None:
    frame.createTempView(name)
    undo.callback(frame.sparkSession.catalog.dropTempView, name)


def _check(df: DataFrame, tables: Mapping[str, DataFrame]) -> None:
    for name, frame in [("df", df), *tables.items()]:
        if not isinstance(frame, DataFrame):
            raise TypeError(f"{name!r} must be a DataFrame, but is a {type(frame).__name__}.")
        if not isinstance(name, str) or not name or "=" in name:
            raise ValueError(f"A table's name must be a string without '=', and not empty, but is {name!r}.")
        if type(frame).__module__.startswith("pyspark.sql.connect"):
            raise FlintheadError("Spark Connect is not supported. Use a classic session. [UNSUPPORTED_FEATURE]")


def transform(
    df: DataFrame,
    pipeline: Pipeline,
    tables: Mapping[str, DataFrame] | None = None,
    *,
    ansi: bool = False,
    time_zone: str = "UTC",
) -> DataFrame:
    """Puts `df` through a list of steps, or through the pipeline file at a path.

    `tables` are the other tables that steps name. `ansi` and `time_zone` count, not the session's own
    settings, which are left as they were. Every step is checked now; no row is read until an action.
    """
    tables = tables or {}
    _check(df, tables)
    spark = df.sparkSession
    prefix = f"flinthead_{uuid.uuid4().hex}"
    plan = _plan(pipeline, df, tables, [f"--stages={prefix}", f"--time-zone={time_zone}", *["--ansi"] * bool(ansi)])

    # Spark builds the settings and the views into a query as it analyses it, so neither need last longer.
    with _SETTINGS_LOCK, ExitStack() as undo:
        for key, value in {**DIALECT, **plan["settings"]}.items():
            _set(spark, key, value, undo)
        for index, frame in enumerate([df, *tables.values()]):
            renamed = frame.toDF(*(f"c{place}" for place in range(len(frame.columns))))
            # Dropping a view uncaches all that holds a plan like its own. This filter, which is free, makes it unique.
            _create_view(renamed.where(f"'{prefix}' IS NOT NULL"), f"{prefix}_{index}", undo)
        for stage in plan["stages"]:
            frame, lookup = spark.sql(stage["sql"]), stage["lookup"]
            _create_view(with_lookup(frame, lookup) if lookup else frame, stage["view"], undo)
        return spark.sql(plan["result"])
