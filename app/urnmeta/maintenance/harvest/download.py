"""Download the declared files, keeping only what has the declared checksum."""

import os
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import requests
from requests.adapters import HTTPAdapter, Retry
from tqdm import tqdm

from urnmeta.errors import InvalidData, InvalidInput, Unavailable
from urnmeta.maintenance.harvest.declarations import SourceFile
from urnmeta.maintenance.harvest.local_files import checksum
from urnmeta.settings import MIB

# Seconds to wait for a connection, and for each piece of an answer.
TIMEOUT = 30.0
MAX_FILE_BYTES = 256 * MIB
_RETRY = Retry(
    total=2,
    backoff_factor=0.5,
    status_forcelist=(429, 500, 502, 503, 504),
    raise_on_status=False,
    respect_retry_after_header=False,
)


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
        for scheme in ("http://", "https://"):
            session.mount(scheme, HTTPAdapter(max_retries=_RETRY))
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
        raise Unavailable(f"Cannot download {file.url}: {_cause(error)}.") from error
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
