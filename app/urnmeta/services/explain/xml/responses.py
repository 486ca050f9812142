"""Responses of OAI-PMH and SRU that hold nothing to explain."""

from collections.abc import Iterator, Sequence

from urnmeta.errors import InvalidInput
from urnmeta.services.explain.explanation import Node
from urnmeta.services.explain.tally import Tally
from urnmeta.services.explain.xml.walk import Walk


def refuse_empty_response(walk: Walk, tally: Tally) -> None:
    if walk.deleted and (tally.records or tally.broken_count):
        tally.note(f"Deleted records, which hold no metadata, were passed over: {walk.deleted:,}.")
    elif walk.deleted:
        each = "its only record is" if walk.deleted == 1 else f"all {walk.deleted:,} records are"
        raise InvalidInput(f"The file is an OAI-PMH response with no metadata: {each} deleted.")
    protocol = next(iter(walk.vocabulary.wrappers), "")
    if protocol not in ("OAI-PMH", "SRU") or walk.found_content or tally.broken_count:
        return
    if errors := list(_errors(tally.tree)):
        said = "; ".join(errors)[:300].rstrip(".")
        raise InvalidInput(f"The file is an {protocol} error response with no records: {said}.")
    raise InvalidInput(f"The file is an {protocol} response with no records of metadata in it.")


def _errors(nodes: Sequence[Node]) -> Iterator[str]:
    for node in nodes:
        local = node.name.rpartition(":")[2]
        if local == "error":
            yield ", ".join(filter(None, (node.attributes.get("code"), node.value)))
        elif local == "diagnostic":
            yield ", ".join(child.value for child in node.children if child.value)
        else:
            yield from _errors(node.children)
