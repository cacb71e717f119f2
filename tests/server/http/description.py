"""openapi.json as a judge of replies."""
import json
import re

import jsonschema

from support.stubs import ROOT

DOCUMENT = json.loads((ROOT / "server/src/http/openapi.json").read_text())


def strict(node):
    """With references resolved, `nullable` in JSON Schema's words, and no undescribed keys."""
    if isinstance(node, list):
        return [strict(item) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        _, _, kind, name = node["$ref"].split("/")
        return strict(DOCUMENT["components"][kind][name])
    result = {key: strict(value) for key, value in node.items()}
    if result.get("nullable"):
        result["type"] = [result["type"], "null"]
    if "properties" in result:
        result["additionalProperties"] = False
    return result


OPERATIONS = {(verb.upper(), path): operation
              for path, verbs in strict(DOCUMENT["paths"]).items()
              for verb, operation in verbs.items()}


def check_reply(verb, url, reply):
    """Fails unless the reply is as described. An error is a problem document on any path."""
    path = re.sub(r"^/v1/sets/[^/]+", "/v1/sets/{name}", url.split("?")[0])
    if reply.status >= 400:
        described = strict(DOCUMENT["components"]["responses"]["Problem"])
    elif (verb, path) in OPERATIONS:
        described = OPERATIONS[verb, path]["responses"][str(reply.status)]
    else:
        return
    kind = reply.headers.get_content_type()
    schema = described["content"][kind]["schema"]
    assert all(name in reply.headers for name in described.get("headers", {}))
    if kind.endswith("json") and 0 < len(reply.body) < 100_000:
        jsonschema.Draft4Validator(schema).validate(reply.json)
