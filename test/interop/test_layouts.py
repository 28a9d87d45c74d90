"""Each operator that moves rows, on each Arrow layout, as each writer stores it in each format."""

import json

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from support import Case

COUNT = 40
TEXTS = [None if n % 5 == 3 else "é" * (n % 3) + "longer than twelve bytes" * (n % 2) for n in range(COUNT)]
LISTS = [None if n % 7 == 2 else TEXTS[n : n + n % 3] for n in range(COUNT)]
DICTIONARY = pa.dictionary(pa.int8(), pa.string())
LAYOUTS = {"plain": pa.string(), "large": pa.large_string(), "view": pa.string_view(), "dictionary": DICTIONARY}


def columns_in(name, layout):
    yield name, pa.array(TEXTS, layout)
    yield f"{name}_list", pa.array(LISTS, pa.large_list(layout) if name == "large" else pa.list_(layout))
    yield (
        f"{name}_struct",
        pa.array([None if text is None else {"text": text} for text in TEXTS], pa.struct({"text": layout})),
    )


ROWS = pa.table(
    {
        "id": pa.array(range(COUNT), pa.int64()),
        "k": pa.array([n * 7 % 6 for n in range(COUNT)], pa.int64()),
        "bytes": pa.array([None if text is None else text.encode() for text in TEXTS], pa.binary_view()),
        **{key: column for name, layout in LAYOUTS.items() for key, column in columns_in(name, layout)},
    }
)
PLAIN = pa.Table.from_pylist(ROWS.to_pylist())
ENDS = ["arrow", "parquet"]
KEYS = pa.table({"k": [5, 0, 0, 9]})


def first_of_each_key(rows):
    return [row for index, row in enumerate(rows) if all(other["k"] != row["k"] for other in rows[:index])]


def matches(rows, key):
    return [row for row in rows if row["k"] == key]


def selecting(*expressions):
    return {"type": "SelectColumnsWithExpressions", "columnExpressions": expressions}


BY_KEY = {"type": "OrderBy", "by": ["k"]}
NAMES = [name for name in ROWS.column_names if name != "k"]
# The steps, and what they make of the rows. `keys` and `rows` are the tables that a step may name.
OPERATORS = {
    "none": ([], lambda rows: rows),
    "filter": ([{"type": "FilterRecords", "filterCondition": "k = 1"}], lambda rows: matches(rows, 1)),
    "sort": ([BY_KEY], lambda rows: sorted(rows, key=lambda row: row["k"])),
    "top-N": ([BY_KEY, {"type": "Limit", "count": 9}], lambda rows: sorted(rows, key=lambda row: row["k"])[:9]),
    "dedup": ([{"type": "Distinct", "columns": ["k"]}], first_of_each_key),
    "aggregate": (
        [{"type": "GroupBy", "groupings": ["k"], "aggregations": [f"first({name}) as {name}" for name in NAMES]}],
        first_of_each_key,
    ),
    "window": (
        [selecting("*", "count(1) over (partition by k) as n")],
        lambda rows: [{**row, "n": len(matches(rows, row["k"]))} for row in rows],
    ),
    "explode": (
        [selecting("*", "explode(array(1, 2)) as n")],
        lambda rows: [{**row, "n": n} for row in rows for n in (1, 2)],
    ),
    "probe side": (
        [{"type": "Join", "table": "keys", "on": ["k"]}],
        lambda rows: [row for row in rows for _ in matches(KEYS.to_pylist(), row["k"])],
    ),
    "build side": (
        [selecting("id as k"), {"type": "Join", "table": "rows", "on": ["k"], "how": "left"}],
        lambda rows: [
            found for row in rows for found in matches(rows, row["id"]) or [{**dict.fromkeys(row), "k": row["id"]}]
        ],
    ),
    "union": ([{"type": "MergeDataFrames", "destinationDataFrame": "rows"}], lambda rows: rows + rows),
}


def write_arrow(path):
    with pa.ipc.new_file(path, ROWS.schema) as writer:
        writer.write_table(ROWS, max_chunksize=16)


def polars_rows():
    return pl.from_arrow(PLAIN).with_columns(
        pl.col("dictionary").cast(pl.Categorical), pl.col("dictionary_list").cast(pl.List(pl.Categorical))
    )


def pandas_rows():
    frame = PLAIN.to_pandas(types_mapper=pd.ArrowDtype)
    return frame.assign(dictionary=pd.Categorical(TEXTS), large=pd.Series(TEXTS, dtype="str"))


WRITERS = {
    "pyarrow.arrow": write_arrow,
    "pyarrow.parquet": lambda path: pq.write_table(ROWS, path),
    "polars.arrow": lambda path: polars_rows().write_ipc(path),
    "polars.parquet": lambda path: polars_rows().write_parquet(path, row_group_size=16),
    "pandas.arrow": lambda path: pandas_rows().to_feather(path),
    "pandas.parquet": lambda path: pandas_rows().to_parquet(path),
    "duckdb.parquet": lambda path: duckdb.from_arrow(PLAIN).write_parquet(path),
}


def check_operators(case, source):
    """The rows must come out right as Arrow data that is valid, and as Parquet."""
    tables = ["--table", f"rows={source}", "--table", f"keys={case.save(KEYS, 'keys.arrow')}"]
    for operator, (steps, expect) in OPERATORS.items():
        with case.subTest(source=source, operator=operator):
            (case.folder / "steps.json").write_text(json.dumps(steps))
            for process in [case.start("run", "steps.json", source, "-o", f"out.{end}", *tables) for end in ENDS]:
                case.finish(process)
            as_arrow = pa.ipc.open_file((case.folder / "out.arrow").read_bytes()).read_all()
            as_arrow.validate(full=True)
            for output in (as_arrow, pq.read_table(case.path("out.parquet"))):
                case.assertEqual(output.to_pylist(), expect(ROWS.to_pylist()))


class Layouts(Case):
    def test_every_writer(self):
        for name, write in WRITERS.items():
            write(self.path(name))
            check_operators(self, name)

    def test_spark(self):
        pq.write_table(PLAIN, self.path("plain.parquet"))
        self.spark().read.parquet(self.path("plain.parquet")).write.parquet(self.path("spark"))
        check_operators(self, "spark")
