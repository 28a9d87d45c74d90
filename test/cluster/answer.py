"""Runs pipelines on real Spark. Each line of input is a request, and gets one line of output."""

import base64
import json
import logging
import sys

import pyarrow as pa
from flinthead_spark import transform
from pyspark.sql.pandas.types import from_arrow_schema
from session import ANSI, ZONE, start_spark


def frame_of(spark, encoded):
    table = pa.ipc.open_stream(base64.b64decode(encoded)).read_all()
    numbered = table.rename_columns([f"c{index}" for index in range(table.num_columns)])
    schema = from_arrow_schema(numbered.schema, prefer_timestamp_ntz=True)
    return spark.createDataFrame(numbered, schema).toDF(*table.column_names)


def encode(frame):
    table = frame.toArrow()
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return base64.b64encode(sink.getvalue()).decode()


def answer(spark, request):
    """With `sql`, as a user of the printed query would; else through the package, in a session of the other mode."""
    rows = frame_of(spark, request["input"])
    tables = {name: frame_of(spark, table) for name, table in request["tables"].items()}
    ansi, zone = request["ansi"], request["timeZone"]
    if "sql" not in request:
        spark.conf.set(ANSI, not ansi)
        spark.conf.set(ZONE, "Asia/Tokyo")
        return transform(rows, request["steps"], tables, ansi=ansi, time_zone=zone)
    spark.conf.set(ANSI, ansi)
    spark.conf.set(ZONE, zone)
    for name, frame in {"input": rows, **tables}.items():
        frame.createOrReplaceTempView(f"`{name.replace('`', '``')}`")
    return spark.sql(request["sql"])


def main():
    logging.disable(logging.CRITICAL)
    spark = start_spark("local[2]")
    for line in sys.stdin:
        try:
            reply = {"table": encode(answer(spark, json.loads(line)))}
        except Exception as error:  # noqa: BLE001 - any failure is the answer
            reply = {"error": str(error)[:1500]}
        print(json.dumps(reply), flush=True)
    spark.stop()


if __name__ == "__main__":
    main()
