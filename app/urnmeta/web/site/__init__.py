"""The pages for people."""

from flask import Blueprint
from markupsafe import escape

from urnmeta.core.model import Format
from urnmeta.web.problems import Problem

blueprint = Blueprint("site", __name__)


def problem_page(problem: Problem) -> str:
    return f"<!doctype html><p>{escape(problem.detail)}"


def formats_page() -> str:
    return "<!doctype html>"


def format_page(format: Format) -> str:
    return "<!doctype html>"


def vocabulary_page() -> str:
    return "<!doctype html>"


def query_page() -> str:
    return "<!doctype html>"
