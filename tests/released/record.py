"""What a release promises, as files for test_released.py.

With that release on PYTHONPATH: `python tests/released/record.py FOLDER`.
"""

import enum
import inspect
import json
import sys
import tempfile
from pathlib import Path

import click
from rdflib import Graph

import urnmeta
from urnmeta.cli import main

SHEETS = [
    ("demo", "id,label,language,url\na,Alpha,en,https://old.example/a\nb,Beta,en,\nc,Gamma,en,"),
    ("demo", "id,parent,same_as,replaced_by\nb,a,https://id.example/b,\nc,,,a"),
    (
        "marc",
        "id,label,language,url\nbd245,Titelangabe,de,https://old.example/245\nbd990,Regal,de,",
    ),
    ("marc", "id,label,language\nbd990-a,Signatur,de\nbd20,Versehen,de"),
]
URNS = "demo-a demo-b demo-c marc-bd245 marc-bd990 marc-bd990-a marc-bd20"


def surface():
    """One line for each name, argument, flag, route and term."""
    app = urnmeta.create_app(urnmeta.Settings())
    yield from (line for name in urnmeta.__all__ for line in _python(name, getattr(urnmeta, name)))
    for name in main.list_commands(None):
        for parameter in main.get_command(None, name).params:
            kind = "flag" if getattr(parameter, "is_flag", False) else parameter.param_type_name
            yield from (f"command {name} {kind} {option}" for option in parameter.opts)
            if isinstance(parameter.type, click.Choice):
                yield from (
                    f"command {name} {parameter.opts[0]}={c}" for c in parameter.type.choices
                )
            if parameter.envvar:
                yield f"command {name} variable {parameter.envvar}"
    client = app.test_client()
    document = client.get("/openapi.json").json
    for path, operations in document["paths"].items():
        for method, operation in operations.items():
            yield f"route {method} {path}"
            yield from (
                f"route {method} {path} {p['name']}" for p in operation.get("parameters", ())
            )
    for name, schema in document["components"]["schemas"].items():
        yield from (f"json {name}.{member}" for member in schema.get("properties", ()))
    ontology = Graph().parse(data=client.get("/vocab", headers={"Accept": "text/turtle"}).text)
    yield from (f"term {s}" for s in ontology.subjects() if str(s).startswith("https://w3id.org/"))
    for term, meaning in client.get("/context.jsonld").json["@context"].items():
        yield f"context {term} {json.dumps(meaning, sort_keys=True)}"


def _python(name, value):
    yield f"python {name}"
    if isinstance(value, enum.EnumMeta):
        yield from (f"python {name}.{member.name} = {member.value}" for member in value)
        return
    if inspect.isclass(value):
        bases = [base for base in value.__mro__[1:-1] if base.__module__ == "builtins"]
        bases += [base for base in value.__mro__[1:] if base.__name__ in urnmeta.__all__]
        yield from (f"python {name} is a {base.__name__}" for base in bases)
        for member in {*dir(value), *getattr(value, "__annotations__", ())} - set(dir(Exception)):
            if not member.startswith("_"):
                yield from _python(f"{name}.{member}", getattr(value, member, None))
    if inspect.isfunction(getattr(value, "__func__", value)) or (
        inspect.isclass(value) and inspect.isfunction(value.__init__)
    ):
        for place, p in enumerate(inspect.signature(value).parameters.values()):
            yield f"python {name}({p.name})"
            if p.kind != p.KEYWORD_ONLY:
                yield f"python {name}({p.name}) at {place}"
            if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
                yield f"needs {name}({p.name})"


def answers(data):
    registry = urnmeta.Registry(data)
    for name in URNS.split():
        urn = f"urn:meta:{name}"
        yield f"{urn} -> {registry.resolve(urn, language='de')}"
        lines = registry.describe(urn, syntax="ntriples").splitlines()
        # What ships may be corrected. What the operator stated may not change.
        yield from (
            line for line in lines if "bd245" not in urn or "@de" in line or ".example" in line
        )


def _write_folder(data):
    urnmeta.register(data, "demo", name="Demo", agency="Us", homepage="https://demo.example/")
    with tempfile.TemporaryDirectory() as scratch:
        for prefix, rows in SHEETS:
            sheet = Path(scratch, "sheet.csv")
            sheet.write_text(rows)
            urnmeta.import_file(data, sheet, prefix=prefix, mint=True)
    urnmeta.move_links(data, "https://old.example/", "https://new.example/")


if __name__ == "__main__":
    folder = Path(sys.argv[1])
    _write_folder(folder / "data")
    for name, lines in (("surface.txt", surface()), ("answers.txt", answers(folder / "data"))):
        (folder / name).write_text("".join(f"{line}\n" for line in sorted(set(lines))), "utf-8")
