"""What the tests of this folder share."""

import datetime as dt
import subprocess
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path

import pyarrow as pa
from pyspark.sql import SparkSession

ROOT = Path(__file__).resolve().parents[2]
COMMAND = ["node", str(ROOT / "dist/node/cli.js")]


def moments(zone):
    return [
        dt.datetime(1969, 12, 31, 23, 59, 59, 999_999, zone),
        dt.datetime(9999, 12, 31, 23, 59, 59, 999_999, zone),
        dt.datetime(1, 1, 1, tzinfo=zone),
        None,
    ]


def decimals(precision, scale):
    largest = Decimal((0, (9,) * precision, -scale))
    values = [largest, largest.copy_negate(), Decimal(0), None]
    return pa.array(values, pa.decimal128(precision, scale))


FLAT = pa.table(
    {
        "id": pa.array(range(4), pa.int32()),
        "flag": [True, False, True, None],
        "tiny": pa.array([-128, 127, 0, None], pa.int8()),
        "big": [2**63 - 1, -(2**63), 2**53 + 1, None],
        "real": [0.1, -1e300, 5e-324, None],
        "text": ['a,"b"\nc', "é😀 =%/", "00420", None],
        "day": [moment and moment.date() for moment in moments(None)],
        "instant": pa.array(moments(dt.UTC), pa.timestamp("us", "UTC")),
        "local": pa.array(moments(None), pa.timestamp("us")),
        "small": decimals(9, 2),
        "medium": decimals(18, 4),
        "large": decimals(38, 10),
    }
)
NESTED = pa.table(
    {
        **{name: FLAT[name] for name in FLAT.column_names},
        "bytes": [b"\x00\xff", b"", b"a", None],
        "lists": [[[1, None], [], None], [], [[2]], None],
        "record": [{"a": 1, "b": ["x"]}, {"a": None, "b": None}, {"a": 3}, None],
        "items": [[{"price": Decimal("1.50")}, None], [{"price": None}], [], None],
        "tags": pa.array(
            [[("k", 1), ("l", None)], [], [("m", 2)], None],
            pa.map_(pa.string(), pa.int64()),
        ),
    }
)


class Case(unittest.TestCase):
    """A test in a folder of its own."""

    maxDiff = None

    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "none.json").write_text("[]")

    def path(self, name):
        return str(self.folder / name)

    def spark(self):
        spark = (
            SparkSession.builder.master("local[1]")
            .config("spark.ui.enabled", "false")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.sql.session.timeZone", "UTC")
            .config("spark.sql.parquet.outputTimestampType", "INT96")
            .getOrCreate()
        )
        self.addCleanup(spark.stop)
        spark.sparkContext.setLogLevel("ERROR")
        return spark

    def start(self, *args):
        return subprocess.Popen(
            [*COMMAND, *args],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            text=True,
        )

    def finish(self, process, status=0):
        out, err = process.communicate()
        self.assertEqual(process.returncode, status, err)
        return err if status else out

    def flinthead(self, *args, status=0):
        return self.finish(self.start(*args), status)

    def save(self, table, name="input.arrow"):
        with pa.ipc.new_file(self.path(name), table.schema) as writer:
            writer.write_table(table)
        return name

    def write(self, table, output, *flags):
        """Has flinthead write a table."""
        self.flinthead("run", "none.json", self.save(table), "-o", output, *flags)
        return self.path(output)

    def read(self, source, *flags):
        """Has flinthead read a table."""
        self.flinthead("run", "none.json", source, "-o", "read.arrow", *flags)
        return pa.ipc.open_file(Path(self.path("read.arrow")).read_bytes()).read_all()

    def assert_rows(self, actual, expected, key="id"):
        def rows(table):
            return sorted(table.to_pylist(), key=lambda row: row[key])

        self.assertEqual(rows(actual), rows(expected))
