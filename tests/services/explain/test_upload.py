"""Uploads that are read in a process of their own."""

import threading

from tests.support.records import TURTLE, book
from urnmeta import Settings, create_app
from urnmeta.services.explain import upload


def test_a_large_upload_is_explained(client):
    assert client.post("/api/explain", data=book().as_marc() * 1000).json["records"] == 1000


def test_a_refusal_keeps_its_cause_and_status(client):
    answer = client.post("/api/explain", data=TURTLE + "ex:a ex:b " + "(" * 300)
    assert (answer.status_code, answer.json["limit"]) == (422, "max_xml_depth")


def test_an_upload_is_stopped_at_the_limit_of_time():
    client = create_app(Settings(max_explain_seconds=0.05)).test_client()
    answer = client.post("/api/explain", data="scientificName\n" + "a\n" * 5_000_000)
    assert (answer.status_code, "0.05 seconds" in answer.json["detail"]) == (422, True)


def test_an_upload_is_stopped_at_the_limit_of_memory():
    client = create_app(Settings(max_explain_memory=200 * 2**20)).test_client()
    uses = "".join(f"[] p:{number} 1 ." for number in range(5000))
    answer = client.post("/api/explain", data=f"@prefix p: <urn:x:{'a' * 100_000}> . {uses}")
    assert (answer.status_code, "200 MiB of memory" in answer.json["detail"]) == (422, True)


def test_a_busy_server_asks_to_try_again(client, monkeypatch):
    monkeypatch.setattr(upload, "_places", threading.Semaphore(0))
    monkeypatch.setattr(upload, "_PATIENCE", 0)
    assert client.post("/api/explain", data=TURTLE).status_code == 503
