"""Spark on the loopback interface, with settings unlike flinthead's, and with the built command on the PATH."""

import atexit
import os
import sys
import tempfile
from pathlib import Path

from pyspark.sql import SparkSession

ROOT = Path(__file__).resolve().parents[2]
ANSI, ZONE = "spark.sql.ansi.enabled", "spark.sql.session.timeZone"


def start_spark(master):
    folder = tempfile.TemporaryDirectory(prefix="flinthead-test-", ignore_cleanup_errors=True)
    atexit.register(folder.cleanup)
    command = Path(folder.name, "flinthead")
    command.symlink_to(ROOT / "dist/node/cli.js")
    command.resolve().chmod(0o755)
    os.environ.update(
        PATH=f"{folder.name}{os.pathsep}{os.environ['PATH']}",
        PYSPARK_PYTHON=sys.executable,
        SPARK_LOCAL_IP="127.0.0.1",
        SPARK_LOCAL_HOSTNAME="127.0.0.1",
    )
    quick_start = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
    settings = {
        ANSI: "true",
        ZONE: "Asia/Tokyo",
        "spark.driver.host": "127.0.0.1",
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": f"{folder.name}/warehouse",
        "spark.python.sql.dataFrameDebugging.enabled": "false",
        "spark.driver.extraJavaOptions": quick_start,
        "spark.executor.extraJavaOptions": quick_start,
        # Rows must go through tasks, as in a real job, and not be worked out while the query is planned.
        "spark.sql.optimizer.excludedRules": "org.apache.spark.sql.catalyst.optimizer.ConvertToLocalRelation",
    }
    return SparkSession.builder.master(master).config(map=settings).getOrCreate()
