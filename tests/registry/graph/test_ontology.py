"""The ontology as OWLAPI, which Protégé is built on, reads it."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

JARS = Path("/usr/share/java")
LIBRARIES = (
    *("owlapi-api", "owlapi-apibinding", "owlapi-impl", "owlapi-parsers", "owlapi-oboformat"),
    *("owlapi-rio", "rdf4j*", "commons-rdf-api", "commons-io", "caffeine", "guava", "hppcrt"),
    *("atinject-jsr330-api", "slf4j-api", "slf4j-nop", "xz"),
)
HAS_OWLAPI = shutil.which("javac") and (JARS / "owlapi-api.jar").exists()


@pytest.mark.skipif(not HAS_OWLAPI and not os.getenv("CI"), reason="needs libowlapi-java and a JDK")
def test_the_ontology_is_owl_2_dl(client, tmp_path):
    turtle = client.get("/vocab.ttl").text
    files = {
        "vocab.ttl": turtle,
        "vocab.rdf": client.get("/vocab.rdf").text,
        "undeclared.ttl": turtle + "um:Element dcterms:creator 'Nobody' .",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, "utf-8")
    jars = os.pathsep.join(str(jar) for name in LIBRARIES for jar in JARS.glob(f"{name}.jar"))
    program = Path(__file__).with_name("OwlProfile.java")
    command = ["java", "-XX:TieredStopAtLevel=1", "-cp", jars, program, *files]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    axioms, faults = zip(
        *(map(int, line.split()) for line in done.stdout.splitlines()), strict=True
    )
    assert axioms[0] == axioms[1] > 150
    assert faults == (0, 0, 1), done.stderr
