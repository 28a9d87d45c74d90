"""Times the headline workloads on local Spark: spark.py THREADS WORKLOADS NAME=PARQUET..."""

import json
import os
import statistics
import sys
import time

from pyspark.sql import SparkSession

END = "TIMESTAMP '2262-04-11'"
COMPARED = ["customer", "name", "email", "phone", "status", "country", "amount", "ts"]
QUERIES = {
    "cast": """SELECT int(quantity), double(weight), cast(price AS decimal(18,2)), timestamp(seen), boolean(active)
        FROM raw""",
    "filter": "SELECT * FROM orders WHERE amount > 500 AND status = 'paid' AND email IS NOT NULL",
    "replace": """SELECT * EXCEPT (phone, email), regexp_replace(phone, '[^0-9]', ''),
        regexp_replace(email, 'example', 'test') FROM orders""",
    "md5": "SELECT *, md5(concat_ws('', id, name, email)) FROM orders",
    "mapping": """SELECT string(id), initcap(name), concat(country, '-', upper(status)), amount * 1.25, ts, string(NULL)
        FROM orders WHERE amount * 1.25 > 100""",
    "dedup": """SELECT * EXCEPT (n) FROM (SELECT *, row_number() OVER (PARTITION BY customer, country ORDER BY ts DESC)
        AS n FROM orders) WHERE n = 1""",
    "merge": "SELECT * FROM orders ANTI JOIN updates USING (id) UNION ALL SELECT * FROM updates",
    "changes": "SELECT * FROM updates u ANTI JOIN orders o ON u.id = o.id AND "
    + " AND ".join(f"u.{name} <=> o.{name}" for name in COMPARED),
    "history": f"""SELECT *, next = {END} FROM (SELECT *, ts AS since,
        lead(ts, 1, {END}) OVER (PARTITION BY customer ORDER BY ts) AS next FROM orders)""",
}


def milliseconds(spark: SparkSession, query: str) -> float:
    start = time.perf_counter()
    spark.sql(query).write.format("noop").mode("overwrite").save()
    return 1000 * (time.perf_counter() - start)


def main() -> None:
    threads, workloads, *tables = sys.argv[1:]
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    start = time.perf_counter()
    settings = {
        "spark.ui.enabled": "false",
        "spark.sql.ansi.enabled": "false",
        "spark.sql.session.timeZone": "UTC",
        "spark.sql.shuffle.partitions": threads,
        "spark.driver.memory": "8g",
    }
    spark = SparkSession.builder.master(f"local[{threads}]").config(map=dict(settings)).getOrCreate()
    milliseconds(spark, "SELECT 1")
    results: dict[str, object] = {"startup": 1000 * (time.perf_counter() - start)}
    for name, path in (table.split("=", 1) for table in tables):
        frame = spark.read.parquet(path).repartition(int(threads)).cache()
        frame.count()
        frame.createTempView(name)
    for name in workloads.split(","):
        cold, *warm = (milliseconds(spark, QUERIES[name]) for _ in range(6))
        results[name] = {"cold": cold, "ms": statistics.median(warm), "rows": spark.sql(QUERIES[name]).count()}
    print(json.dumps(results))


if __name__ == "__main__":
    main()
