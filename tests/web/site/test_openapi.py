import os
import re
import subprocess
import sys

import pytest
import schemathesis
from hypothesis import settings

from tests.support import schemathesis_hooks

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)


def test_the_document_is_valid_openapi(client):
    schemathesis.openapi.from_dict(client.get("/openapi.json").json).validate()


def test_the_document_has_every_route_and_no_other(client):
    def shape(path):
        return re.sub(r"(?:<[^>]+>|\{[^}]+\})(?:\.\{[^}]+\})?", "*", path)

    routed = {
        (method.lower(), shape(rule.rule))
        for rule in client.application.url_map.iter_rules()
        for method in rule.methods - {"HEAD", "OPTIONS"}
    }
    paths = client.get("/openapi.json").json["paths"]
    assert {(method, shape(path)) for path in paths for method in paths[path]} == routed


def test_the_document_names_the_address_that_it_is_served_under(client):
    document = client.get("/openapi.json", base_url="https://example.org/meta").json
    assert document["servers"] == [{"url": "https://example.org/meta"}]


@pytest.mark.hypothesis
@pytest.mark.parametrize("accept", ["application/json, */*;q=0.1", "text/html, */*;q=0.1"])
def test_generated_requests_get_the_documented_answers(server, tmp_path, accept):
    options = {
        "checks": CHECKS,
        "phases": "examples,coverage,fuzzing",
        "header": f"Accept: {accept}",
        "max-examples": settings().max_examples // 15,
        "max-redirects": 0,
        "request-timeout": 120,
        "seed": 1,
        "suppress-health-check": "all",
    }
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{server.url}/openapi.json"]
    command += [f"--{name}={value}" for name, value in options.items()]
    env = os.environ | {"SCHEMATHESIS_HOOKS": schemathesis_hooks.__file__}
    run = subprocess.run(
        command, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=3600
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert re.search(r"(\d{3,}) generated, \1 passed", run.stdout), run.stdout
