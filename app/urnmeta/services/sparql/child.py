"""An engine process: one query a line on standard input, frames on standard output."""

import io
import json
import sys
from collections.abc import Callable
from typing import Any

from urnmeta.core.media import Media
from urnmeta.errors import InvalidQuery, LimitExceeded, Unavailable
from urnmeta.services.processes import confinement
from urnmeta.services.sparql.local import LocalStore
from urnmeta.services.sparql.query import Inexpressible, Query
from urnmeta.services.sparql.writing import BEGUN, HEAD, OUTCOME, PIECE, Results, write_results

Evaluate = Callable[[Query], Results]
# A process that a query left larger than this is replaced, to give the memory back.
_MOST_KEPT = 128 * 2**20
# Only its words tell a bad file from, say, a triple that RDF/XML cannot express.
_DAMAGE = ("Corruption", "IO error", "Not able to find")


class _Pieces(io.RawIOBase):
    def writable(self) -> bool:
        return True

    def write(self, piece: Any) -> int:
        _send(PIECE, piece)
        return len(piece)


def main(kind: str, address: str, seconds: float, memory: int) -> None:
    confinement.follow_parent()
    try:
        evaluate = _open(kind, address)
    except (OSError, RuntimeError):
        sys.stdin.readline()
        _send(BEGUN)
        _send(OUTCOME, json.dumps({"fault": "store", "spent": True}).encode())
        return
    at_rest = confinement.memory_in_use()
    confinement.limit_memory(at_rest + memory)
    for line in sys.stdin.buffer:
        _send(BEGUN)
        # The parent keeps the time. This is for when it is stopped, or gone without a signal.
        confinement.limit_time(seconds + 1)
        outcome = _answer(evaluate, *json.loads(line))
        confinement.limit_time(0)
        if confinement.memory_in_use() - at_rest > min(_MOST_KEPT, memory // 2):
            outcome["spent"] = True
        _send(OUTCOME, json.dumps(outcome).encode())


def _open(kind: str, address: str) -> Evaluate:
    if kind == "local":
        return LocalStore(address).evaluate
    from urnmeta.services.sparql.remote import RemoteStore  # It would slow every local start.

    return RemoteStore(address).evaluate


def _answer(
    evaluate: Evaluate, text: str, default: list[str], named: list[str], media: list[Any]
) -> dict[str, Any]:
    try:
        results = evaluate(Query(text, tuple(default), tuple(named)))
        with io.BufferedWriter(_Pieces(), 2**16) as output:
            write_results(results, Media(*media), output)
    except Inexpressible as error:
        return {"fault": "format", "message": str(error)}
    except InvalidQuery as error:
        return {"fault": "query", "message": str(error), "place": [error.line, error.column]}
    except LimitExceeded as error:
        return {"fault": "limit", "message": str(error), "setting": error.setting}
    except Unavailable as error:
        return {"fault": "remote", "message": str(error)}
    except SyntaxError as error:
        return {"fault": "remote", "message": f"The remote answer cannot be read: {error}"}
    except MemoryError:
        return {"fault": "memory", "spent": True}
    except (OSError, RuntimeError, ValueError) as error:
        if str(error).startswith(_DAMAGE):
            return {"fault": "store", "spent": True}
        return {"fault": "query", "message": f"The query cannot be run: {error}.", "place": []}
    return {}


def _send(kind: bytes, payload: bytes = b"") -> None:
    sys.stdout.buffer.write(HEAD.pack(kind, len(payload)) + payload)
    sys.stdout.buffer.flush()


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]), int(sys.argv[4]))
