"""Count and redact names in a Spark DataFrame: broadcast a set, then search with mapInArrow.

It needs Java, pyspark, pandas and pyarrow 15 or later, and the trawl package (docs/python.md) on
the driver and on every executor. `./dev python spark` runs it on a local cluster of two executors:

    spark-submit --master 'local-cluster[2,1,1024]' with_spark.py
"""
import os
from collections.abc import Iterable, Iterator

import pyarrow
import trawl
from pyspark.sql import DataFrame, SparkSession, functions


def redact(notes: DataFrame, names: trawl.Set) -> DataFrame:
    # The set travels as its pickle. Each Python worker compiles it once, and keeps it.
    shared = notes.sparkSession.sparkContext.broadcast(names)

    def search(batches: Iterable[pyarrow.RecordBatch]) -> Iterator[pyarrow.RecordBatch]:
        for batch in batches:
            yield pyarrow.RecordBatch.from_pydict({
                "id": batch["id"],
                "note": shared.value.redact_column(batch["note"]),
                "names": shared.value.count_column(batch["note"]),
                # Only to show where the work was done: each executor has a folder of its own.
                "executor": pyarrow.repeat(os.getcwd(), batch.num_rows),
            })

    return notes.mapInArrow(search, "id long, note string, names long, executor string")


def main() -> None:
    spark = SparkSession.builder.appName("trawl").getOrCreate()
    names = trawl.compile((f"Zoë {number}" for number in range(0, 1_000_000, 10)),
                          case="unicode", boundary="word")
    notes = spark.range(1_000_000, numPartitions=16).withColumn(
        "note", functions.format_string("a call from ZOË %d, about an order", "id"))

    redacted = redact(notes, names).cache()
    totals = redacted.agg(functions.sum("names"), functions.count_distinct("executor"))
    found, executors = totals.collect()[0]
    for row in redacted.where("id in (10, 11)").orderBy("id").collect():
        print(row.note)
    print(f"{found} names in {redacted.count()} notes, on {executors} executors")
    spark.stop()


if __name__ == "__main__":
    main()
