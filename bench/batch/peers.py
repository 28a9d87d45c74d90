"""peers.py ENGINE JOB DATA OUTPUT: one batch job, as an expert in that engine would write it."""

import sys

SQL = {
    "clean": """
        SELECT l_orderkey, l_extendedprice * (1 - l_discount) AS revenue, lower(l_shipmode) AS mode,
          l_receiptdate - l_shipdate AS days, replace(l_comment, 'the', 'THE') AS comment
        FROM '{data}/lineitem.parquet' WHERE l_quantity > 5""",
    "slice": "FROM '{data}/lineitem.parquet' WHERE l_orderkey BETWEEN 3000000 AND 3049999",
    "load": "FROM '{data}/lineitem.csv'",
    "packed": "FROM '{data}/orders.csv.gz'",
    "jsonl": "FROM '{data}/orders.jsonl' WHERE o_orderstatus = 'F'",
    "export": "FROM '{data}/orders.parquet'",
    "dedup": """
        FROM '{data}/lineitem.parquet'
        QUALIFY row_number() OVER (PARTITION BY l_partkey, l_suppkey ORDER BY l_shipdate DESC) = 1""",
    "summary": """
        SELECT l_returnflag, l_linestatus, sum(l_quantity) AS quantity,
          sum(l_extendedprice * (1 - l_discount)) AS revenue, avg(l_extendedprice) AS price, count(*) AS lines
        FROM '{data}/lineitem.parquet' WHERE l_shipdate <= DATE '1998-09-02' GROUP BY ALL""",
    "enrich": """
        SELECT l_orderkey, l_linenumber, l_extendedprice, o_orderdate, o_orderpriority
        FROM '{data}/lineitem.parquet' JOIN '{data}/orders.parquet' ON l_orderkey = o_orderkey""",
    "running": """
        SELECT o_orderkey, o_custkey, o_orderdate, sum(o_totalprice)
          OVER (PARTITION BY o_custkey ORDER BY o_orderdate, o_orderkey ROWS UNBOUNDED PRECEDING) AS total
        FROM '{data}/orders.parquet'""",
    "sort": "FROM '{data}/orders.parquet' ORDER BY o_orderdate, o_totalprice DESC",
}


def with_duckdb(job: str, data: str, output: str) -> None:
    import duckdb

    options = {"packed": "FORMAT parquet, COMPRESSION zstd", "export": "FORMAT csv"}.get(job, "FORMAT parquet")
    duckdb.execute(f"COPY ({SQL[job].format(data=data)}) TO '{output}' ({options})")


def with_polars(job: str, data: str, output: str) -> None:
    import datetime

    import polars as pl
    from polars import col

    def scan(table: str) -> pl.LazyFrame:
        return pl.scan_parquet(f"{data}/{table}.parquet")

    # Polars rounds a product to the larger scale of its factors.
    revenue = (col("l_extendedprice").cast(pl.Decimal(38, 4)) * (1 - col("l_discount"))).alias("revenue")
    plans = {
        "clean": lambda: (
            scan("lineitem")
            .filter(col("l_quantity") > 5)
            .select(
                "l_orderkey",
                revenue,
                mode=col("l_shipmode").str.to_lowercase(),
                days=col("l_receiptdate").cast(pl.Int32) - col("l_shipdate").cast(pl.Int32),
                comment=col("l_comment").str.replace_all("the", "THE", literal=True),
            )
        ),
        "slice": lambda: scan("lineitem").filter(col("l_orderkey").is_between(3_000_000, 3_049_999)),
        "load": lambda: pl.scan_csv(f"{data}/lineitem.csv", try_parse_dates=True),
        "packed": lambda: pl.scan_csv(f"{data}/orders.csv.gz", try_parse_dates=True),
        "jsonl": lambda: pl.scan_ndjson(f"{data}/orders.jsonl").filter(col("o_orderstatus") == "F"),
        "export": lambda: scan("orders"),
        "dedup": lambda: scan("lineitem").filter(
            pl.int_range(pl.len()).over("l_partkey", "l_suppkey")
            == col("l_shipdate").arg_max().over("l_partkey", "l_suppkey")
        ),
        "summary": lambda: (
            scan("lineitem")
            .filter(col("l_shipdate") <= datetime.date(1998, 9, 2))
            .group_by("l_returnflag", "l_linestatus")
            .agg(
                quantity=col("l_quantity").sum(),
                revenue=revenue.sum(),
                price=col("l_extendedprice").mean(),
                lines=pl.len(),
            )
        ),
        "enrich": lambda: (
            scan("lineitem")
            .join(scan("orders"), left_on="l_orderkey", right_on="o_orderkey")
            .select("l_orderkey", "l_linenumber", "l_extendedprice", "o_orderdate", "o_orderpriority")
        ),
        "running": lambda: scan("orders").select(
            "o_orderkey",
            "o_custkey",
            "o_orderdate",
            total=col("o_totalprice").cum_sum().over("o_custkey", order_by=["o_orderdate", "o_orderkey"]),
        ),
        "sort": lambda: scan("orders").sort("o_orderdate", "o_totalprice", descending=[False, True]),
    }
    if job == "export":
        plans[job]().sink_csv(output)
    else:
        plans[job]().sink_parquet(output, compression="zstd" if job == "packed" else "snappy")


def with_delta_rs(_job: str, data: str, output: str) -> None:
    import pyarrow.parquet as pq
    from deltalake import DeltaTable

    updates = pq.read_table(f"{data}/updates.parquet")
    merge = DeltaTable(output).merge(updates, "t.o_orderkey = s.o_orderkey", "s", "t", streamed_exec=False)
    merge.when_matched_update_all().when_not_matched_insert_all().execute()


if __name__ == "__main__":
    engine, *arguments = sys.argv[1:]
    {"DuckDB": with_duckdb, "Polars": with_polars, "delta-rs": with_delta_rs}[engine](*arguments)
