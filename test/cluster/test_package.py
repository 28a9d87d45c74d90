"""flinthead_spark on two executor processes."""

import datetime
import os
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from flinthead_spark import FlintheadError, transform
from pyspark.sql import functions
from session import ANSI, ZONE, start_spark

PLACES = [(59.91, 10.75, "Europe/Oslo"), (35.68, 139.69, "Asia/Tokyo"), (0.5, -140.0, "Etc/GMT+9")]
PIPELINE = """
- { type: DropOldestDuplicates, cols: [id], orderByColumn: day }
- { type: MergeIntoTarget, target: known, joinCols: [id] }
- { type: TimeZone, latitudeCol: lat, longitudeCol: lon }
"""


class Package(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.spark = start_spark("local-cluster[2,1,1024]")
        cls.addClassCleanup(cls.spark.stop)

    def state(self):
        return self.spark.conf.getAll, self.spark.sql("SHOW VIEWS").collect()

    def visits(self, first, last, days):
        """For each id a row on each of the days, at the place that their sum picks."""
        latitudes, longitudes = (", ".join(f"{place[axis]}D" for place in PLACES) for axis in (0, 1))
        return (
            self.spark.range(first, last, numPartitions=4)
            .withColumn("n", functions.explode(functions.lit(days)))
            .selectExpr(
                "id",
                "DATE '2024-03-01' + n AS day",
                f"array({latitudes})[(id + n) % 3] AS lat",
                f"array({longitudes})[(id + n) % 3] AS lon",
            )
        )

    def test_a_dedup_a_merge_and_a_time_zone_on_executors(self):
        self.spark.conf.set("spark.sql.adaptive.enabled", "false")
        self.spark.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", "3000")
        # Small enough that each task runs the command more than once.
        with tempfile.TemporaryDirectory() as folder, mock.patch("flinthead_spark._lookups.GROUP_BYTES", 400_000):
            path = Path(folder, "-odd name.yaml")
            path.write_text(PIPELINE)
            result = transform(self.visits(10_000, 40_000, [1, 5, 2]), path, {"known": self.visits(0, 20_000, [0])})
        rows = result.toArrow().sort_by("id").to_pylist()

        def wanted(key):
            days = 0 if key < 10_000 else 5
            lat, lon, zone = PLACES[(key + days) % 3]
            return {"id": key, "day": datetime.date(2024, 3, 1 + days), "lat": lat, "lon": lon, "TimeZone": zone}

        self.assertEqual(len(rows), 40_000)
        self.assertEqual([row for key, row in enumerate(rows) if row != wanted(key)][:3], [])
        store = self.spark.sparkContext._jsc.sc().statusStore().executorList(True)
        executors = [store.apply(index) for index in range(store.size())]
        self.assertEqual(sorted(each.id() for each in executors if each.totalTasks()), ["0", "1"])

    def test_the_session_is_left_as_it_was(self):
        cached = self.spark.range(3).cache()
        self.addCleanup(cached.unpersist)
        earlier = transform(cached, ["Distinct"]).cache()
        self.addCleanup(earlier.unpersist)
        before = self.state()
        transform(cached, [{"type": "Union", "tables": ["again"]}], {"again": cached})
        self.assertEqual(self.state(), before)
        self.assertEqual([self.spark.conf.get(key) for key in (ANSI, ZONE)], ["true", "Asia/Tokyo"])
        self.assertTrue(cached.storageLevel.useMemory)
        self.assertTrue(earlier.storageLevel.useMemory)

        failing = mock.patch.object(type(self.spark), "sql", side_effect=RuntimeError("no analysis"))
        with failing, self.assertRaisesRegex(RuntimeError, "no analysis"):
            transform(cached, [])
        self.assertEqual(self.state(), before)

    def test_a_schema_may_be_a_struct_type_and_wide(self):
        wide = self.spark.range(1).selectExpr(*(f"id AS a_rather_long_name_{index}" for index in range(2000)))
        result = transform(wide, [{"type": "MapToDestinationSchema", "destinationSchema": wide.schema}])
        self.assertEqual(result.columns, wide.columns)

    def test_warnings_and_errors_reach_the_caller(self):
        ids = self.spark.range(1)
        with self.assertWarnsRegex(UserWarning, r"step 1 \(DropColumns\).*`gone`"):
            self.assertEqual(transform(ids, [{"type": "DropColumns", "columnNames": ["gone", "id"]}]).columns, [])
        with self.assertRaisesRegex(FlintheadError, "Did you mean `id`") as caught:
            transform(ids, [{"type": "SelectColumns", "columnNames": ["idd"]}])
        self.assertEqual(caught.exception.code, "UNRESOLVED_COLUMN")
        with self.assertRaisesRegex(TypeError, "Put it in `tables`"):
            transform(ids, [{"type": "Union", "tables": [ids]}])
        with mock.patch.dict(os.environ, PATH=""), self.assertRaisesRegex(FlintheadError, "no `flinthead` command"):
            transform(ids, [])


if __name__ == "__main__":
    unittest.main()
