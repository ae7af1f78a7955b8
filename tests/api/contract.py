"""Holds every answer of the daemon against api/openapi.yaml."""
import functools
import json
import re
from pathlib import Path

import jsonschema
import yaml

ROOT = Path(__file__).resolve().parents[2]
SPEC = yaml.safe_load((ROOT / "api/openapi.yaml").read_text())


def inline(node):
    """The node without $refs, which jsonschema is slow to follow 30,000 times."""
    if isinstance(node, list):
        return [inline(item) for item in node]
    if not isinstance(node, dict):
        return node
    if "$ref" in node:
        return inline(functools.reduce(dict.get, node["$ref"].split("/")[1:], SPEC))
    return {key: inline(value) for key, value in node.items()}


PATHS = inline(SPEC["paths"])
SCHEMAS = inline(SPEC["components"]["schemas"])


def validate(value, schema):
    jsonschema.Draft202012Validator(schema).validate(value)


def described(method, path, status):
    """The response that the spec gives for this request and status."""
    problem = {"content": {"application/problem+json": {"schema": SCHEMAS["Problem"]}}}
    for template, operations in PATHS.items():
        if not re.fullmatch(re.escape(template).replace(r"\{id\}", "[^/]+"), path):
            continue
        operation = operations.get("get" if method == "HEAD" else method.lower())
        if operation is None:
            assert status == 405
            return {**problem, "headers": {"Allow": {}}}
        assert str(status) in operation["responses"], f"{method} {template} gave {status}"
        return operation["responses"][str(status)]
    assert status == 404
    return problem


def check(method, target, answer):
    response = described(method, target.partition("?")[0], answer.status)
    for name in response.get("headers", {}):
        assert name in answer.headers
    if "content" not in response or method == "HEAD":
        assert answer.body == b""
        return
    media_type = answer.headers.get_content_type()
    assert media_type in response["content"]
    value = json.loads(answer.body) if media_type.endswith("json") else answer.body.decode()
    validate(value, response["content"][media_type]["schema"])
    if answer.status >= 400:
        assert value["status"] == answer.status
