"""Download the declared files, keeping only what has the declared checksum."""

import os
import sys
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from itertools import count
from pathlib import Path
from time import monotonic, sleep
from typing import Any
from urllib.parse import urlsplit

import requests
from requests.adapters import HTTPAdapter, Retry
from tqdm import tqdm

from urnmeta.core.retry_after import seconds_to_wait
from urnmeta.errors import InvalidData, InvalidInput, Unavailable
from urnmeta.maintenance.harvest.declarations import SourceFile
from urnmeta.maintenance.harvest.local_files import checksum
from urnmeta.settings import MIB

# Seconds to wait for a connection, and for each piece of an answer.
TIMEOUT = 30.0
MAX_FILE_BYTES = 256 * MIB
# Seconds between two requests to one host. Each refusal doubles them, up to a limit.
PAUSE, _LONGEST_PAUSE = 0.5, 8.0
# A host that asks for a longer wait than this ends the run.
MAX_WAIT = 3600.0
_ATTEMPTS, _ATTEMPTS_WHEN_TOLD = 3, 10
_BUSY = (429, 500, 502, 503, 504)


class _PacedAdapter(HTTPAdapter):
    """Pauses between requests to a host, redirected ones too, and waits as the host tells."""

    def __init__(self) -> None:
        super().__init__(max_retries=Retry(2, backoff_factor=0.5, respect_retry_after_header=False))
        self._pause = PAUSE
        self._not_before: dict[str, float] = defaultdict(float)

    def send(self, request: requests.PreparedRequest, *args: Any, **options: Any) -> Any:
        host, attempts = urlsplit(request.url or "").netloc, count(1)
        while True:
            sleep(max(0.0, self._not_before[host] - monotonic()))
            response = super().send(request, *args, **options)
            status, headers = response.status_code, response.headers
            told = seconds_to_wait(headers.get("Retry-After", ""), headers.get("Date", ""))
            wait = told if told and status >= 300 else 0.0
            if wait > MAX_WAIT:
                response.close()
                raise requests.RequestException(
                    f"the server asks for a wait of {wait:,.0f} seconds"
                )
            # Some hosts refuse with 403, and then only the header tells that from a ban.
            busy = status in _BUSY or (status == 403 and told is not None)
            self._pause = min(2 * self._pause, _LONGEST_PAUSE) if busy else self._pause
            self._not_before[host] = monotonic() + max(wait, self._pause)
            again = busy and next(attempts) < (_ATTEMPTS if told is None else _ATTEMPTS_WHEN_TOLD)
            if not again and not response.is_redirect:
                return response
            if wait > _LONGEST_PAUSE:
                tqdm.write(f"{host} asks for a wait of {wait:,.0f} seconds.", sys.stderr)
            if not again:
                sleep(wait)  # The redirect may lead to another host.
                return response
            response.close()


def download(files: Sequence[SourceFile], root: Path) -> None:
    """Put each file under `root`. What is there already stays, so a broken run resumes."""
    if unlisted := [file.path for file in files if not (file.url and file.sha256)]:
        summary = "These have no address to download from. Name a folder with them in --from DIR."
        raise InvalidData(summary, unlisted)
    wanted = [file for file in files if not _is_whole(file, root)]
    with (
        requests.Session() as session,
        tqdm(wanted, desc="Downloading", unit="file", disable=None if wanted else True) as bar,
    ):
        session.headers["User-Agent"] = f"urnmeta/{version('urnmeta')}"
        session.adapters.update(dict.fromkeys(session.adapters, _PacedAdapter()))
        for file in bar:
            bar.set_postfix_str(Path(file.path).name)
            _fetch(session, file, root / file.path)


def _is_whole(file: SourceFile, root: Path) -> bool:
    with suppress(InvalidInput):
        return checksum(root, file.path) == file.sha256
    return False


def _fetch(session: requests.Session, file: SourceFile, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f"{target.name}.{os.getpid()}.part")
    try:
        _save(session, file.url, partial)
        if (found := checksum(partial.parent, partial.name)) != file.sha256:
            raise InvalidData(
                f"{file.url} has the SHA-256 {found}, but {file.sha256} is declared. "
                "To take up another edition, save it in a folder and name that in --from DIR."
            )
        partial.replace(target)
    except requests.RequestException as error:
        raise Unavailable(
            f"Cannot download {file.url}: {_cause(error)}. "
            "The files before it are kept, and the next run goes on from here."
        ) from error
    finally:
        partial.unlink(missing_ok=True)


def _save(session: requests.Session, url: str, path: Path) -> None:
    with session.get(url, stream=True, timeout=TIMEOUT) as response, path.open("wb") as output:
        response.raise_for_status()
        for block in response.iter_content(MIB):
            output.write(block)
            if output.tell() > MAX_FILE_BYTES:
                raise InvalidData(f"{url} is larger than {MAX_FILE_BYTES:,} bytes.")


def _cause(error: requests.RequestException) -> str:
    if error.response is not None:
        return f"the server answered {error.response.status_code} {error.response.reason}"
    first: BaseException = error
    while earlier := first.__cause__ or first.__context__:
        first = earlier
    if isinstance(first, TimeoutError):
        return f"no answer in {TIMEOUT:g} seconds"
    return str(getattr(first, "strerror", None) or first)
