"""The commands of the README, the guide, the recipes and the page on HTTP work as pasted."""
import os
import re
import subprocess

import pytest

from pasting import paste
from support.postgres import Postgres
from support.stubs import ROOT
from support.trawld import BIN

PYTHON = {"PYTHONPATH": str(BIN.parent / "python")}
ON_PATH = {"PATH": f"{BIN}:{os.environ['PATH']}"}
RECIPES = {section.split("\n")[0]: section
           for section in (ROOT / "docs/recipes.md").read_text().split("\n## ")[1:]}
WITH_DATABASE, WITH_LIBRARY = "Run a fleet", "Embed the library"


@pytest.mark.parametrize("page", ["README.md", "docs/guide.md"])
def test_a_page_that_starts_from_the_checkout(page, tmp_path):
    paste((ROOT / page).read_text(), tmp_path, **PYTHON)


def test_the_page_on_http(tmp_path):
    paste((ROOT / "docs/http.md").read_text(), tmp_path, **ON_PATH)


@pytest.mark.parametrize("title", [each for each in RECIPES
                                   if each not in (WITH_DATABASE, WITH_LIBRARY)])
def test_a_recipe(title, tmp_path):
    paste(RECIPES[title], tmp_path, **ON_PATH)


def test_the_recipe_for_a_fleet(tmp_path):
    with Postgres() as database:
        paste(re.sub(r"postgresql://\S+", database.url, RECIPES[WITH_DATABASE]), tmp_path,
              **ON_PATH)


def test_the_recipe_for_the_library(tmp_path):
    prefix = tmp_path / "installed"
    for component in ("libraries", "development"):
        subprocess.run(["cmake", "--install", BIN.parent, "--prefix", prefix, "--component",
                        component], check=True, capture_output=True)
    [module] = prefix.rglob("trawl.pc")
    paste(RECIPES[WITH_LIBRARY], tmp_path, PKG_CONFIG_PATH=str(module.parent),
          LD_LIBRARY_PATH=str(module.parents[1]), **ON_PATH)


@pytest.mark.parametrize("block", [
    "sh\nfalse\ntrue", "sh\n./dev absent", "console\n$ echo one\ntwo", "console\n$ false",
    "console\n$ true; [ $? = 1 ]", "pycon\n>>> 1\n2"])
def test_a_wrong_page_fails(block, tmp_path):
    with pytest.raises(AssertionError):
        paste(f"```{block}\n```\n", tmp_path)
