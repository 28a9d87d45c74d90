"""prepare.py DATA SCALE: TPC-H's tables, in the forms that the batch jobs read."""

import gzip
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pyarrow.parquet as pq
from deltalake import write_deltalake

TABLE_FILES = 30
UPDATES = 15_000

data, scale = sys.argv[1:]
generator = Path(sys.executable).with_name("tpchgen-cli")
for form in ("parquet", "csv"):
    subprocess.run([generator, form, "-s", scale, "--tables=lineitem,orders", f"--output-dir={data}"], check=True)
with open(f"{data}/orders.csv", "rb") as plain, gzip.open(f"{data}/orders.csv.gz", "wb", 6) as packed:
    shutil.copyfileobj(plain, packed)
duckdb.execute(f"COPY (FROM '{data}/orders.parquet') TO '{data}/orders.jsonl' (FORMAT json)")

# The table lacks the newest half of the updates, which are therefore inserted.
orders = duckdb.sql(f"FROM '{data}/orders.parquet' ORDER BY o_orderkey").to_arrow_table()
stored = orders.slice(0, len(orders) - UPDATES // 2)
rows = -(-len(stored) // TABLE_FILES)
for start in range(0, len(stored), rows):
    write_deltalake(f"{data}/orders.delta", stored.slice(start, rows), mode="append")
newest = orders.slice(len(orders) - UPDATES)
pq.write_table(
    duckdb.sql("SELECT * REPLACE ('U' AS o_orderstatus) FROM newest").to_arrow_table(), f"{data}/updates.parquet"
)
Path(f"{data}/ready").touch()
