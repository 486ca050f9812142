"""Every example in the docs runs as it is written, and nothing public goes undocumented."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import pytest

import urnmeta
from tests.support.checkout import ROOT
from urnmeta.cli import main
from urnmeta.settings import Settings

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
TEXTS = {name: path.read_text("utf-8") for name, path in PAGES.items()}
BLOCK = re.compile(
    r"(?:`(?P<file>[\w.-]+\.\w+)`:\n\n?)?^```(?P<kind>\w*)\n(?P<text>.*?)^```", re.M | re.S
)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
DOCUMENTED_URL = "http://127.0.0.1:8000"


def matches(expected, actual):
    """Equal but for white space, where "..." stands for anything."""
    pieces = (re.escape(" ".join(piece.split())) for piece in expected.split("..."))
    return re.fullmatch(".*?".join(pieces), " ".join(actual.split()))


@pytest.mark.parametrize("page", [name for name in PAGES if "```console" in TEXTS[name]])
def test_console_examples_give_what_they_show(page, tmp_path, server):
    if "$ curl" in TEXTS[page] and not shutil.which("curl") and not os.getenv("CI"):
        pytest.skip("needs curl")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    for block in BLOCK.finditer(TEXTS[page]):
        if block["file"] and block["kind"] not in ("console", "sh"):
            (tmp_path / block["file"]).write_text(block["text"], "utf-8")
        for command, expected in COMMAND.findall(block["text"] * (block["kind"] == "console")):
            assert "check-links" not in command, "it would contact the agencies' sites"
            done = subprocess.run(
                ["bash", "-c", command.replace(DOCUMENTED_URL, server.url)],
                cwd=tmp_path,
                env=env,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
            )
            actual = done.stdout.replace(server.url, DOCUMENTED_URL)
            assert matches(expected, actual), f"$ {command}\n{actual}"


@pytest.mark.parametrize("page", [name for name in PAGES if "```pycon" in TEXTS[name]])
def test_python_examples_give_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = "\n".join(b["text"] for b in BLOCK.finditer(TEXTS[page]) if b["kind"] == "pycon")
    examples = doctest.DocTestParser().get_doctest(session, {}, page, page, 0)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(examples).failed == 0


@pytest.mark.parametrize("page", PAGES)
def test_links_between_pages_lead_somewhere(page):
    targets = re.findall(r"\]\((?!<?https?:|#)([^)#]+)", TEXTS[page])
    assert [target for target in targets if not (PAGES[page].parent / target).exists()] == []
    assert page == "README.md" or f"(docs/{page})" in TEXTS["README.md"]


def test_every_setting_is_documented():
    options = [f"`--{setting.name.replace('_', '-')}`" for setting in fields(Settings)]
    assert [option for option in options if option not in TEXTS["deployment.md"]] == []


def test_every_command_is_documented():
    assert [n for n in main.list_commands(None) if f"`{n}`" not in TEXTS["README.md"]] == []


def test_every_public_name_exists_and_is_documented():
    assert all(getattr(urnmeta, name) for name in urnmeta.__all__)
    assert [n for n in urnmeta.__all__ if not re.search(rf"`{n}\b", TEXTS["python.md"])] == []


def test_every_route_is_documented(client):
    rules = {
        re.sub(r"<[^>]+>.*", "", rule.rule) for rule in client.application.url_map.iter_rules()
    }
    assert [
        rule for rule in rules if f"`{rule}" not in TEXTS["http.md"].replace("`POST ", "`")
    ] == []
