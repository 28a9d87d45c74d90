"""checksum.py JOB OUTPUT...: prints each output's row count and checksum. Equal values count alike in any type."""

import sys

import duckdb
from deltalake import DeltaTable

# Of rows that tie, each engine may keep another, so only these columns must agree.
DECIDED = {"dedup": ["l_partkey", "l_suppkey", "l_shipdate"]}
ORDERED_BY = {"sort": ["o_orderdate", "o_totalprice"]}


def checksum(job: str, output: str) -> str:
    rows = duckdb.read_parquet(DeltaTable(output).file_uris()) if job == "upsert" else duckdb.sql(f"FROM '{output}'")
    is_text = {name: kind.id in ("varchar", "date") for name, kind in zip(rows.columns, rows.types, strict=True)}

    def hashed(names: list[str], *more: str) -> str:
        values = [f'"{name}"::{"VARCHAR" if is_text[name] else "DECIMAL(38, 4)"}' for name in names]
        return f"hash({', '.join([*values, *more])})"

    row_hash = hashed(DECIDED.get(job, rows.columns))
    order_hash = hashed(ORDERED_BY[job], "row_number() OVER ()") if job in ORDERED_BY else "0"
    query = f"SELECT count(*), sum(a), sum(b) FROM (SELECT {row_hash} AS a, {order_hash} AS b FROM rows)"
    return " ".join(map(str, duckdb.sql(query).fetchall()[0]))


for output in sys.argv[2:]:
    print(checksum(sys.argv[1], output))
