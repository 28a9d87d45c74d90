"""Answers expressions with real Spark. Each line of input is a request, and gets one line of output."""

import base64
import json
import logging
import os
import re
import sys

import pyarrow as pa
from py4j.protocol import Py4JJavaError
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession
from pyspark.sql.pandas.types import from_arrow_schema

ROW = "row_number_"
BATCH = 24
SPARK_ERRORS = (PySparkException, Py4JJavaError)


def start_spark():
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    logging.disable(logging.CRITICAL)
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        "spark.sql.shuffle.partitions": "1",
        "spark.python.sql.dataFrameDebugging.enabled": "false",
        "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC",
        # Columns must go through generated code as they do in a real job, not be folded into constants.
        "spark.sql.optimizer.excludedRules": "org.apache.spark.sql.catalyst.optimizer.ConvertToLocalRelation",
    }
    return SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()


def error_class(error):
    found = re.search(r"\[([A-Z][A-Z_0-9]+)[A-Z_0-9.]*\]", str(error)[:2000])
    return found.group(1) if found else "*"


def encode(table):
    sink = pa.BufferOutputStream()
    with pa.ipc.new_stream(sink, table.schema) as writer:
        writer.write_table(table)
    return base64.b64encode(sink.getvalue()).decode()


def numbered(frame):
    return frame.toDF(*[f"c{index}" for index in range(len(frame.columns))])


def projections(spark, frame, expression):
    """The query's compiled projections and the rows that they start from, or no rows if it is more than that."""
    plan = frame.selectExpr(expression)._jdf.queryExecution().optimizedPlan()
    if plan.nodeName() != "Project":
        return [], None
    catalyst = spark._jvm.org.apache.spark.sql.catalyst.expressions
    getattr(spark._jvm, "org.apache.spark.sql.classic.SparkSession").setActiveSession(spark._jsparkSession)
    layers = []
    while plan.nodeName() == "Project":
        layers.insert(0, catalyst.UnsafeProjection.create(plan.projectList(), plan.child().output()))
        plan = plan.child()
    return layers, plan.data() if plan.nodeName() == "LocalRelation" else None


def failing_rows(spark, frame, expression):
    """The error class of each row that fails, from the projection alone: a job for each row would be slow."""
    layers, rows = projections(spark, frame, expression)
    failures = {}
    for index in range(0 if rows is None else rows.size()):
        try:
            # py4j takes all generated classes for one, so Scala calls them for us.
            row = rows.slice(index, index + 1).toList()
            for projection in layers:
                row = row.map(projection)
        except SPARK_ERRORS as error:
            failures[index] = error_class(error)
            # A projection keeps the entries of a map that it could not finish.
            if failures[index].endswith("MAP_KEY"):
                layers, _ = projections(spark, frame, expression)
    return failures


def select(frame, expression):
    """A window leaves Spark's rows in its own order, so they are put back in theirs."""
    if " OVER (" not in expression:
        return numbered(frame.selectExpr(expression))
    return numbered(frame.selectExpr(expression, ROW).orderBy(ROW).drop(ROW))


def answer_alone(spark, frame, expression):
    try:
        query = select(frame, expression)
    except SPARK_ERRORS as error:
        return {"error": error_class(error)}
    try:
        failures = failing_rows(spark, frame, expression)
        if failures:
            passing = frame.where(f"{ROW} NOT IN ({', '.join(map(str, failures))})")
            query = select(passing, expression)
        return {"table": encode(query.toArrow()), "failures": failures}
    except SPARK_ERRORS as error:
        return {"error": error_class(error)}


def answer(spark, frame, expressions):
    """Asks for several at once, and only on a failure for each alone."""
    if len(expressions) > 1:
        try:
            table = numbered(frame.selectExpr(*expressions)).toArrow()
            return [{"table": encode(table.select([index])), "failures": {}} for index in range(len(expressions))]
        except SPARK_ERRORS:
            pass
    return [answer_alone(spark, frame, expression) for expression in expressions]


def main():
    spark = start_spark()
    for line in sys.stdin:
        request = json.loads(line)
        spark.conf.set("spark.sql.ansi.enabled", str(request["ansi"]).lower())
        spark.conf.set("spark.sql.session.timeZone", request["timeZone"])
        table = pa.ipc.open_stream(base64.b64decode(request["table"])).read_all()
        table = table.append_column(ROW, pa.array(range(table.num_rows), pa.int32()))
        frame = spark.createDataFrame(table, from_arrow_schema(table.schema, prefer_timestamp_ntz=True))
        expressions, size = request["expressions"], 1 if request["whole"] else BATCH
        batches = [expressions[start : start + size] for start in range(0, len(expressions), size)]
        print(json.dumps([each for batch in batches for each in answer(spark, frame, batch)]), flush=True)


if __name__ == "__main__":
    main()
