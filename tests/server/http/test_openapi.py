"""/openapi.json is valid, and true. web.py also checks every reply in these tests against it."""
import re
from pathlib import Path

import jsonschema
import pytest
import yaml

from description import DOCUMENT, OPERATIONS

# The OpenAPI Initiative's own, from Debian's openapi-specification.
OFFICIAL_SCHEMA = Path("/usr/share/openapi-specification/schemas/v3.0/schema.yaml")
PAGE_FILES = {"GET /page.css", "GET /page.js", "GET /icon.svg"}
WITH_OPTIONS = [key for key in OPERATIONS if key[1].startswith("/v1/")]


def options_of(verb, path):
    return {each["name"]: each["schema"] for each in OPERATIONS[verb, path]["parameters"]
            if each["in"] == "query"}


def test_the_served_description_is_valid(web):
    served = web.get("/openapi.json").json
    assert served == DOCUMENT
    jsonschema.validate(served, yaml.safe_load(OFFICIAL_SCHEMA.read_text()))


def test_it_has_every_route_and_no_other(web):
    routes = set(re.findall(r'method="([A-Z]+ /[^"]*)"', web.server.metrics_text()))
    assert routes - PAGE_FILES == {f"{verb} {path}" for verb, path in OPERATIONS}


@pytest.mark.parametrize("verb, path", WITH_OPTIONS)
def test_it_has_every_option_and_no_other(web, verb, path):
    refusal = web.call(verb, path.format(name="pets") + "?unheard").refused(400, "'unheard'")
    taken = refusal.json["detail"].split("this route takes ")[1].split(", ")
    assert sorted(taken) == sorted(options_of(verb, path))


@pytest.mark.parametrize("verb, path", WITH_OPTIONS)
def test_it_has_every_choice_and_no_other(web, verb, path):
    for name, schema in options_of(verb, path).items():
        choices = schema.get("items", schema).get("enum")
        if choices:
            refusal = web.call(verb, f"{path.format(name='pets')}?{name}=unheard").refused(400)
            offered = re.search(r"[\w-]+(\|[\w-]+)+|(\w+, )+\w+ or \w+", refusal.json["detail"])
            assert re.split(r"\||, | or ", offered[0]) == choices
