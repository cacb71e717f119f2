"""Takes a column from pandas, pyarrow or Polars, and gives the result back in the same kind.

None of them is imported unless the column is one of its own.
"""
import importlib.util
import sys
from collections.abc import Callable
from typing import Any

from ._native import Column

_PANDAS_TYPES = {"bool": "boolean", "int64": "Int64"}


def apply(search: Callable[[Any], Column], column: Any) -> Any:
    if _is_a(column, "pandas", "Series"):
        return _apply_to_series(search, column)
    result = search(column)
    if _is_a(column, "pyarrow", "Array"):
        return sys.modules["pyarrow"].array(result)
    if _is_a(column, "pyarrow", "ChunkedArray"):
        return sys.modules["pyarrow"].chunked_array([sys.modules["pyarrow"].array(result)])
    if _is_a(column, "polars", "Series"):
        # Given to the constructor, the name would lose to the empty one in the Arrow schema.
        return sys.modules["polars"].Series(result).alias(column.name)
    return result


def _is_a(column: Any, module: str, name: str) -> bool:
    return isinstance(column, getattr(sys.modules.get(module), name, ()))


def _apply_to_series(search: Callable[[Any], Column], series: Any) -> Any:
    pandas = sys.modules["pandas"]
    holds_objects = series.dtype == object
    if holds_objects or not importlib.util.find_spec("pyarrow"):
        result = search(Column(series.astype(object).where(series.notna(), None)))
        values = pandas.array(list(result), dtype=_PANDAS_TYPES.get(result.type, object))
    else:
        pyarrow = importlib.import_module("pyarrow")
        # A column of nothing but NaN has the type float, which Arrow would keep.
        is_empty = series.dtype.kind == "f" and series.isna().all()
        result = search(pyarrow.nulls(len(series)) if is_empty else pyarrow.array(series))
        values = pandas.arrays.ArrowExtensionArray(pyarrow.array(result))
    dtype = _PANDAS_TYPES.get(result.type)
    if dtype is None and (holds_objects or pandas.api.types.is_string_dtype(series.dtype)):
        dtype = series.dtype
    return pandas.Series(values, index=series.index, name=series.name, dtype=dtype)
