"""Columns without an Arrow library. with_arrow.py has pyarrow and Polars."""
import functools
import pickle
import tracemalloc

import pandas
import pytest
import trawl
from arrow_arrays import Chunked, Exported, pack, with_dictionary, with_offsets, with_views

ROWS = ["ab", None, "", "a", "b é ab, longer than a view", "é", None, "none of them", "abab"]
COUNTS = [1, None, 0, 0, 2, 1, None, 0, 2]
REDACTED = ["**", None, "", "a", "b * **, longer than a view", "*", None, "none of them", "****"]


@pytest.fixture
def words(compile):
    return compile(["ab", "é"])


@pytest.mark.parametrize("offset", [0, 3, len(ROWS)])
@pytest.mark.parametrize("make", [with_offsets, functools.partial(with_offsets, format="U"),
                                  with_views, with_dictionary])
def test_each_layout(words, make, offset):
    column = make(ROWS, offset=offset)
    assert list(words.count_column(column)) == COUNTS[offset:]
    assert list(words.contains_column(column)) == [
        None if count is None else count > 0 for count in COUNTS[offset:]]
    assert list(words.redact_column(column)) == REDACTED[offset:]


def test_types(words):
    assert words.contains_column(with_offsets(ROWS)).type == "bool"
    assert words.count_column(with_offsets(ROWS)).type == "int64"
    assert words.redact_column(with_offsets(ROWS, "U")).type == "large_string"
    assert list(words.redact_column(with_offsets(["aé"], "z"))) == [b"a**"]
    assert list(words.replace_column(trawl.Column(["ab", "abc"]), "")) == ["", "c"]


def test_a_column_of_our_own():
    for rows, kind in (ROWS, "string"), (COUNTS, "int64"), ([True, None, False], "bool"):
        restored = pickle.loads(pickle.dumps(trawl.Column(rows, kind)))
        assert (list(restored), restored.type) == (rows, kind)
    with pytest.raises(TypeError, match="not one str"):
        trawl.Column("ab")
    with pytest.raises(TypeError, match="row 1 must be a str"):
        trawl.Column(["a", b"b"])


def test_rows_beyond_one_group_and_a_row_beyond_one_slice():
    rows = ROWS * 300 + ["." * (1 << 20) + "ab"] + ROWS
    words = trawl.compile(["ab", "é"])
    assert list(words.count_column(trawl.Column(rows))) == COUNTS * 300 + [1] + COUNTS
    assert list(words.redact_column(trawl.Column(rows))) == [
        row and words.redact(row) for row in rows]


def test_no_object_is_made_for_a_row():
    words, column = trawl.compile(["ab"]), trawl.Column(ROWS * 10_000)
    tracemalloc.start()
    try:
        assert len(words.redact_column(column)) == len(column)
        assert tracemalloc.get_traced_memory()[1] < len(column)
    finally:
        tracemalloc.stop()


def test_a_stream_is_read_and_released(words):
    column = Chunked(with_offsets(ROWS), with_offsets([]), with_offsets(ROWS, offset=4))
    assert list(words.count_column(column)) == COUNTS + COUNTS[4:]
    assert column.released == 3
    with pytest.raises(trawl.ColumnError, match="the disk is gone"):
        words.count_column(Chunked(with_offsets(ROWS), error=b"the disk is gone"))


@pytest.mark.parametrize("column, error, message", [
    (["ab"], TypeError, "trawl.Column"),
    (Exported("+s", []), TypeError, "one column of the table"),
    (trawl.Column([1], "int64"), TypeError, "strings or bytes"),
    (Exported("u", "ab", pack("i", [0, 9, 2]), b"ab"), trawl.ColumnError, "not a valid"),
    (Exported("vu", "a", pack("i", [20, 0, 0, 0]), b"ab", pack("q", [2])), trawl.ColumnError,
     "not a valid"),
    (Exported("c", "a", b"\x01", dictionary=with_offsets(["a"])), trawl.ColumnError, "not a valid"),
])
def test_bad_columns(words, column, error, message):
    with pytest.raises(error, match=message):
        words.count_column(column)


def test_a_column_of_strings_stays_text(words):
    with pytest.raises(trawl.NotTextError):
        words.replace_column(trawl.Column(ROWS), b"\xff")


@pytest.mark.parametrize("dtype", [object, "string", "category"])
def test_pandas(words, dtype):
    series = pandas.Series(ROWS, index=list("abcdefghi"), name="notes", dtype=dtype)
    pandas.testing.assert_series_equal(
        words.count_column(series), pandas.Series(COUNTS, series.index, "Int64", "notes"))
    assert list(series[words.contains_column(series)].index) == list("aefi")
    redacted = words.redact_column(series)
    assert list(redacted.dropna()) == [row for row in REDACTED if row is not None]
