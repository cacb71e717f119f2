"""Columns of pyarrow, Polars and pandas. `./dev python spark` runs this, with conda-forge's."""
import pandas
import polars
import pyarrow
import pytest
import trawl

ROWS = ["ab", None, "", "b é ab, longer than a view", "none of them"]
COUNTS = [1, None, 0, 2, 0]
REDACTED = ["**", None, "", "b * **, longer than a view", "none of them"]
WORDS = trawl.compile(["ab", "é"])


@pytest.mark.parametrize("kind", [pyarrow.string(), pyarrow.large_string(), pyarrow.string_view(),
                                  pyarrow.dictionary(pyarrow.int8(), pyarrow.string())], ids=str)
def test_pyarrow(kind):
    array = pyarrow.array(ROWS, kind)
    assert WORDS.count_column(array[1:]).equals(pyarrow.array(COUNTS[1:]))
    assert WORDS.contains_column(array).equals(pyarrow.array([True, None, False, True, False]))
    redacted = WORDS.redact_column(pyarrow.chunked_array([array, array[:0], array[3:]]))
    redacted.validate(full=True)
    assert redacted.to_pylist() == REDACTED + REDACTED[3:]


def test_pyarrow_without_values():
    assert WORDS.count_column(pyarrow.nulls(2)).to_pylist() == [None, None]
    assert WORDS.redact_column(pyarrow.chunked_array([], pyarrow.binary())).type == pyarrow.binary()


@pytest.mark.parametrize("dtype", [polars.String, polars.Categorical])
def test_polars(dtype):
    frame = polars.DataFrame([polars.Series("notes", ROWS, dtype)])
    assert frame.with_columns(WORDS.redact_column(frame["notes"]))["notes"].to_list() == REDACTED
    assert frame.filter(WORDS.contains_column(frame["notes"])).height == 2


@pytest.mark.parametrize("dtype", [None, object, "string[python]", "string[pyarrow]", "category",
                                   pandas.ArrowDtype(pyarrow.string())], ids=str)
def test_pandas(dtype):
    series = pandas.Series(ROWS, index=list("abcde"), name="notes", dtype=dtype)
    pandas.testing.assert_series_equal(
        WORDS.count_column(series), pandas.Series(COUNTS, series.index, "Int64", "notes"))
    assert list(series[WORDS.contains_column(series)].index) == ["a", "d"]
    redacted = WORDS.redact_column(series)
    assert list(redacted.dropna()) == [row for row in REDACTED if row is not None]
    assert dtype == "category" or redacted.dtype == series.dtype


def test_pandas_reads_an_empty_column_as_floats():
    assert WORDS.redact_column(pandas.Series([float("nan")])).isna().all()
