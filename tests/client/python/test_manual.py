"""The examples in the docs and the docstrings run, and the stubs are true."""
import ast
import doctest
import inspect
import re
from pathlib import Path

import pytest
import trawl
from support.stubs import ROOT
from trawl._libraries import explain_missing_library


def test_the_page(trawld, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/python.md").read_text().replace("127.0.0.1:7411", trawld.address)
    sessions = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(sessions, {}, "docs/python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted and not failed


def test_the_docstring():
    failed, attempted = doctest.testmod(trawl)
    assert attempted and not failed


@pytest.mark.parametrize("example, last_line", [("example.py", "stream: detective 21-27"),
                                                ("with_pandas.py", "3 names in 2 of 4 notes")])
def test_the_examples(python, trawld, example, last_line):
    """example.py gets the package's trawl.v1 here, in place of generated stubs."""
    output = python((ROOT / "client/examples/python" / example).read_text(), trawld.address)
    assert output.splitlines()[-1] == last_line


def test_all_that_is_public_has_a_docstring():
    methods = [(kind, name) for kind in (trawl.Set, trawl.RemoteSet, trawl.Server, trawl.Stream,
                                         trawl.Rewriter, trawl.Match, trawl.Column)
               for name in dir(kind) if not name.startswith("_")]
    for owner, name in methods + [(trawl, name) for name in trawl.__all__]:
        assert name.isupper() or inspect.getdoc(getattr(owner, name)), name


def shape(function):
    return [(each.name, each.kind, each.default)
            for each in list(inspect.signature(function).parameters.values())[1:]]


def test_stubs_and_remote_sets_have_the_extensions_signatures():
    package = Path(trawl.__file__).parent
    stubs = ast.parse((package / "_native.pyi").read_text())
    kinds = {node.name: node for node in stubs.body if isinstance(node, ast.ClassDef)}
    for name, kind in kinds.items():
        differences = {method.name for method in kind.body} ^ {*dir(getattr(trawl._native, name))}
        assert all(each.startswith("__") for each in differences), differences
    for method in kinds["Set"].body:
        if not method.name.startswith("_"):
            method.decorator_list, defined = [], {}
            exec("from __future__ import annotations\n" + ast.unparse(method), defined)
            assert shape(defined[method.name]) == shape(getattr(trawl.Set, method.name))
    for name in dir(trawl.Searcher):
        if not name.startswith("_") and callable(getattr(trawl.Searcher, name)):
            assert shape(getattr(trawl.RemoteSet, name)) == shape(getattr(trawl.Set, name))


@pytest.mark.parametrize("library, package", [("libcsv.so.3", "libcsv3"),
                                              ("libutf8proc.so.2", "libutf8proc2")])
def test_a_missing_library_is_named_with_its_package(library, package):
    with pytest.raises(ImportError, match=f"apt install {package}$"):
        explain_missing_library(ImportError(f"{library}: cannot open shared object file"))
