"""pyarrow, DuckDB and Spark read our files, and we read theirs."""

import json

import duckdb
import pyarrow as pa
import pyarrow.compute
import pyarrow.csv
import pyarrow.json
import pyarrow.parquet as pq
from support import FLAT, NESTED, Case

FLAT_COLUMNS = {
    "id": "int",
    "flag": "boolean",
    "tiny": "tinyint",
    "big": "bigint",
    "real": "double",
    "text": "string",
    "day": "date",
    "instant": "timestamptz",
    "local": "timestamp",
    "small": "decimal(9,2)",
    "medium": "decimal(18,4)",
    "large": "decimal(38,10)",
}
SPARK_NAMES = {"timestamptz": "timestamp", "timestamp": "timestamp_ntz"}
DDL = ",".join(f"{n} {SPARK_NAMES.get(t, t)}" for n, t in FLAT_COLUMNS.items())

duck = duckdb.connect(config={"autoinstall_known_extensions": False})
duck.execute("set TimeZone = 'UTC'")


def query(sql):
    return pa.table(duck.sql(sql))


class Parquet(Case):
    def test_they_read_ours(self):
        for codec in ["snappy", "none", "gzip", "lz4", "zstd"]:
            with self.subTest(codec):
                path = self.write(NESTED, "ours.parquet", "--compression", codec)
                self.assert_rows(pq.read_table(path), NESTED)
                self.assert_rows(query(f"from '{path}'"), NESTED)

    def test_we_read_theirs(self):
        for options in [
            {},
            {"use_deprecated_int96_timestamps": True},
            {"store_decimal_as_integer": True, "store_schema": False},
            {"data_page_version": "2.0", "compression": "zstd", "row_group_size": 3},
        ]:
            with self.subTest(options):
                # INT96 is an instant.
                rows = NESTED.drop_columns("local") if len(options) == 1 else NESTED
                pq.write_table(rows, self.path("theirs.parquet"), **options)
                self.assert_rows(self.read("theirs.parquet"), rows)
        for version in ["v1", "v2"]:
            path = self.path("duck.parquet")
            duck.register("nested", NESTED)
            duck.execute(f"copy nested to '{path}' (parquet_version {version})")
            self.assert_rows(self.read(path), NESTED)

    def test_dictionaries_and_statistics_of_many_rows(self):
        rows = query("""
            select i id, if(i % 7 = 0, null, 'k' || i % 1000) few, md5(i::text) many,
              (i - 99)::decimal(30,2) wide, (i % 9) / 4 - 1 as x, range(i % 3) list
            from range(150000) t(i)""")
        path = self.write(rows, "ours.parquet")
        file = pq.ParquetFile(path)
        self.assertEqual(file.read().cast(rows.schema), rows)
        self.assertGreater(file.num_row_groups, 1)
        for group in range(file.num_row_groups):
            chunks = file.metadata.row_group(group)
            self.assertTrue(chunks.column(1).has_dictionary_page)
            for index, column in enumerate(file.read_row_group(group).columns[:5]):
                statistics = chunks.column(index).statistics
                bounds = {"min": statistics.min, "max": statistics.max}
                self.assertEqual(bounds, pa.compute.min_max(column).as_py())
                self.assertEqual(statistics.null_count, column.null_count)
                self.assertTrue(chunks.column(index).has_column_index)

    def test_a_row_group_that_is_read_in_parts(self):
        rows = query("select i::int id from range(2200000) t(i)")
        pq.write_table(rows, self.path("one.parquet"), row_group_size=len(rows))
        self.assertEqual(self.read("one.parquet")["id"], rows["id"])

    def test_spark_reads_ours_and_we_read_its(self):
        spark = self.spark()
        rows = pa.concat_tables([NESTED] * 3)
        frame = spark.read.parquet(self.write(rows, "ours.parquet"))
        for legacy in ["false", "true"]:
            spark.conf.set("spark.sql.parquet.writeLegacyFormat", legacy)
            frame.write.parquet(self.path(legacy))
            self.assert_rows(self.read(legacy), rows)


class Arrow(Case):
    def test_both_ways_with_compression(self):
        for codec in ["lz4", "zstd"]:
            rows = pa.concat_tables([NESTED] * 50).combine_chunks()
            path = self.write(rows, "ours.arrows", "--compression", codec)
            ours = pa.ipc.open_stream(path).read_all()
            self.assert_rows(ours, rows)
            self.assert_rows(pa.table(duck.from_arrow(ours)), rows)
            options = pa.ipc.IpcWriteOptions(compression=codec)
            with pa.ipc.new_stream(path, rows.schema, options=options) as writer:
                writer.write_table(rows)
            self.assert_rows(self.read(path), rows)


class Text(Case):
    def test_they_read_our_csv(self):
        path = self.write(FLAT, "ours.csv")
        theirs = pyarrow.csv.read_csv(
            path,
            parse_options=pyarrow.csv.ParseOptions(newlines_in_values=True),
            convert_options=pyarrow.csv.ConvertOptions(column_types=FLAT.schema, strings_can_be_null=True),
        )
        self.assert_rows(theirs, FLAT)
        self.assert_rows(query(f"from read_csv('{path}', types={FLAT_COLUMNS})"), FLAT)

    def test_we_read_their_csv(self):
        path = self.path("theirs.csv")
        pyarrow.csv.write_csv(FLAT, path)
        self.assert_rows(self.read(path, "--schema", DDL), FLAT)
        duck.from_arrow(FLAT).write_csv(path)
        self.assert_rows(self.read(path, "--schema", DDL), FLAT)

    def test_json_lines_both_ways(self):
        # Both parse JSON's numbers as doubles before they make decimals of them.
        flat = FLAT.drop_columns(["medium", "large"])
        columns = {name: FLAT_COLUMNS[name] for name in flat.column_names}
        path = self.write(flat, "ours.jsonl")
        self.assert_rows(query(f"from read_json('{path}', columns={columns})"), flat)
        nested = NESTED.select(["id", "flag", "big", "text", "lists", "record"])
        path = self.write(nested, "ours.jsonl")
        self.assert_rows(pyarrow.json.read_json(path), nested)
        duck.register("flat", FLAT)
        duck.execute(f"copy flat to '{path}' (format json)")
        self.assert_rows(self.read(path, "--schema", DDL), FLAT)
        with open(path, "w") as file:
            file.writelines(f"{json.dumps(row)}\n" for row in nested.to_pylist())
        self.assert_rows(self.read(path), nested)
