"""delta-rs reads our tables, and we read and change its."""

import random
import time
from decimal import Decimal

import pyarrow as pa
import pyarrow.compute
from deltalake import DeltaTable, QueryBuilder, TableFeatures, write_deltalake
from support import NESTED, Case

PARTITIONS = ["text", "day", "instant", "local", "flag", "big"]


def query(path, sql="select * from t", version=None):
    table = DeltaTable(path, version=version)
    return pa.table(QueryBuilder().register("t", table).execute(sql).read_all())


def numbered(ids, value):
    return pa.table({"id": list(ids), "value": [value] * len(ids)})


class Exchange(Case):
    def drop_commits(self, name, versions):
        for version in versions:
            (self.folder / name / f"_delta_log/{version:020}.json").unlink()

    def test_they_read_ours(self):
        self.assert_rows(query(self.write(NESTED, "plain", "--to", "delta")), NESTED)
        flags = ["--to", "delta", "--partition-by", ",".join(PARTITIONS)]
        self.assert_rows(query(self.write(NESTED, "parts", *flags)), NESTED)

    def test_we_read_theirs(self):
        for name, partitions in [("plain", None), ("parts", PARTITIONS)]:
            write_deltalake(self.path(name), NESTED, partition_by=partitions)
            self.assert_rows(self.read(name), NESTED)

    def test_our_statistics_hide_no_row(self):
        # A file for each row makes every bound tight.
        path = self.write(NESTED, "t", "--to", "delta", "--partition-by", "id")
        dataset = DeltaTable(path).to_pyarrow_dataset()
        for name in NESTED.column_names[1:13]:
            for row, value in enumerate(NESTED[name]):
                field = pa.compute.field(name)
                test = field == value if value.is_valid else field.is_null()
                found = dataset.to_table(["id"], filter=test)["id"].to_pylist()
                self.assertIn(row, found, name)
        found = query(path, "select id from t where small > 5 and big > 5")
        self.assertEqual(found["id"].to_pylist(), [0])

    def test_checkpoints_both_ways(self):
        path = self.path("t")
        settings = {"delta.checkpointInterval": "4"}
        write_deltalake(path, NESTED, partition_by=["flag"], configuration=settings)
        DeltaTable(path).delete("id = 0")
        write_deltalake(path, NESTED.slice(0, 1), mode="append")
        DeltaTable(path).create_checkpoint()
        self.assert_rows(self.read("t@v1"), NESTED.slice(1))
        self.drop_commits("t", [0, 1])
        self.assert_rows(self.read("t"), NESTED)

        self.write(NESTED.slice(0, 2), "t", "--mode", "overwrite")
        self.flinthead("merge", self.save(NESTED.slice(1)), "t", "--on", "id")
        self.assert_rows(query(path, version=3), NESTED.slice(0, 2))
        self.drop_commits("t", [2, 3])
        self.assert_rows(query(path), NESTED)
        self.assertEqual(next(iter(DeltaTable(path).history(1)))["operation"], "MERGE")

        DeltaTable(path).optimize.compact()
        DeltaTable(path).vacuum(0, dry_run=False, enforce_retention_duration=False)
        self.assert_rows(self.read("t"), NESTED)

    def test_schemas_that_grow(self):
        path = self.path("t")
        rows = [
            {"id": 1, "s": {"a": 1}},
            {"id": 2, "s": {"a": 2, "b": "x"}},
            {"id": 3, "s": {"a": 3, "b": "y", "c": True}, "d": Decimal("1.5")},
        ]
        first, second, third = (pa.Table.from_pylist([row]) for row in rows)
        write_deltalake(path, first)
        write_deltalake(path, second, mode="append", schema_mode="merge")
        self.flinthead("merge", self.save(third), "t", "--on=id", "--add-new-columns")
        expected = pa.Table.from_pylist(rows, third.schema)
        self.assert_rows(query(path), expected)
        self.assert_rows(self.read("t"), expected)

    def test_their_rules_are_kept(self):
        def refusal(name, rows):
            return self.flinthead("merge", self.save(rows), name, "--on=id", status=1)

        strict = pa.schema([("id", pa.int64()), pa.field("value", pa.int64(), False)])
        for name in ["strict", "checked", "vectors"]:
            write_deltalake(self.path(name), numbered([1], 1).cast(strict))
        DeltaTable(self.path("checked")).alter.add_constraint({"c": "id > 0"})
        DeltaTable(self.path("vectors")).alter.add_feature(
            TableFeatures.DeletionVectors, allow_protocol_versions_increase=True
        )
        self.assertIn("`value` is NOT NULL", refusal("strict", numbered([2], None)))
        self.assertIn("CHECK constraints", refusal("checked", numbered([2], 2)))
        self.assertIn("deletion vectors", refusal("vectors", numbered([2], 2)))
        self.flinthead("merge", self.save(numbered([1], 2)), "strict", "--on=id")
        self.assert_rows(query(self.path("strict")), numbered([1], 2))


class Merge(Case):
    def test_spetlrs_example(self):
        old = pa.table({"Id": ["2"], "Brand": ["Gibson"], "Model": ["Les Paul"]})
        new = pa.table(
            {
                "Id": ["1", "2", "3"],
                "Brand": ["Fender", "Gibson", "Ibanez"],
                "Model": ["Jaguar", "Starfire", "RG"],
            }
        )
        write_deltalake(self.path("guitars"), old)
        printed = self.flinthead("merge", self.save(new), "guitars", "--on", "Id")
        self.assertEqual(printed, "2 rows inserted, 1 row updated, 0 rows discarded; version 1\n")
        self.assert_rows(query(self.path("guitars")), new, "Id")

    def test_four_at_once_lose_no_row(self):
        write_deltalake(self.path("t"), numbered(range(2000), -1))
        # Each updates rows of the one old file, and adds some of its own.
        parts = [numbered(range(part, 4000, 4), part) for part in range(4)]
        names = [self.save(rows, f"{part}.arrow") for part, rows in enumerate(parts)]
        for process in [self.start("merge", name, "t", "--on=id") for name in names]:
            self.assertIn("500 rows inserted, 500 rows updated", self.finish(process))
        self.assertEqual(DeltaTable(self.path("t")).version(), 4)
        self.assert_rows(query(self.path("t")), pa.concat_tables(parts))

    def test_a_killed_merge_leaves_one_whole_version(self):
        path = self.path("t")
        folder = self.folder / "t"
        parts = pa.array([row % 8 for row in range(4000)])

        def rows(value):
            return numbered(range(len(parts)), value).append_column("part", parts)

        def start_writing(value):
            """A merge that has begun to write, and so has something to lose."""
            before = set(folder.glob("part=*/*"))
            process = self.start("merge", self.save(rows(value)), "t", "--on=id")
            while process.poll() is None and set(folder.glob("part=*/*")) == before:
                time.sleep(0.001)
            return process

        settings = {"delta.checkpointInterval": "1"}
        write_deltalake(path, rows(0), partition_by=["part"], configuration=settings)
        process = start_writing(1)
        began = time.monotonic()
        self.finish(process)
        duration = time.monotonic() - began
        chance = random.Random(1)
        value, version, interrupted = 1, 1, 0
        for attempt in range(2, 16):
            process = start_writing(attempt)
            time.sleep(chance.random() ** 2 * duration)
            process.kill()
            process.communicate()
            if DeltaTable(path).version() == version:
                interrupted += 1
            else:
                value, version = attempt, version + 1
            self.assert_rows(query(path), rows(value))
        self.assertGreater(interrupted, 0)
        self.assert_rows(self.read("t"), rows(value))
        self.finish(start_writing(99))
        self.assert_rows(query(path), rows(99))
