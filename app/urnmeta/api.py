"""The registry, for Python programs."""

import io
import os
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from urnmeta.core.language import parse_accept_language
from urnmeta.core.media import RDF_SYNTAXES
from urnmeta.core.model import Element, Format, Mapping
from urnmeta.core.request import read_view, within_limit
from urnmeta.core.resolver import identify, resolve, unknown_format
from urnmeta.core.urn import Urn
from urnmeta.errors import InvalidInput
from urnmeta.registry.snapshot import Snapshot
from urnmeta.settings import Settings

# What only some methods need is imported by them, to keep `urnmeta resolve` quick.
if TYPE_CHECKING:
    from urnmeta.services.coverage.table import FormatCoverage
    from urnmeta.services.crosswalk.conversions import Conversion
    from urnmeta.services.explain.explanation import Explanation
    from urnmeta.services.export.outline import Outline
    from urnmeta.services.find.match import Match
    from urnmeta.services.find.search import SearchPage
    from urnmeta.services.sparql.results import QueryResult


class Registry:
    """The shipped registry with the folder `data` laid over it, as it was when opened.

    `base_url` is where the service runs, for links to its own pages. Whatever is not given comes
    from `settings`, or else from the `URNMETA_*` variables. A `language` is a BCP 47 tag or the
    value of an Accept-Language header. One registry can be shared between threads. With `labels`
    "official", no community's label is given.
    """

    def __init__(
        self,
        data: str | os.PathLike[str] | None = None,
        *,
        base_url: str | None = None,
        settings: Settings | None = None,
        labels: str | None = None,
    ):
        settings = settings or Settings.from_environment()
        self._settings = replace(
            settings, base_url=base_url or settings.base_url, labels=labels or settings.labels
        )
        self._snapshot = Snapshot.open(data or settings.data, self._settings.labels)
        base = self._settings.base_url or f"http://{settings.address}"
        self._base = base.rstrip("/") + "/"

    @property
    def version(self) -> str:
        """A digest of the data, the same that `/healthz` gives."""
        return self._snapshot.version

    def resolve(
        self, urn: str | Urn, *, language: str | None = None, view: str | None = None
    ) -> str:
        """The URL that a browser is sent to. The URN's r-component outranks the arguments."""
        text = within_limit(str(urn), self._settings.max_urn_length)
        view = read_view(view or "full")
        return resolve(self._snapshot, text, self._base, language or "", view=view).url

    def describe(self, urn: str | Urn, *, syntax: str = "turtle") -> str:
        """An element's RDF as "turtle", "jsonld", "rdfxml" or "ntriples"."""
        if (media := RDF_SYNTAXES.get(syntax.lower())) is None:
            raise InvalidInput(f"The syntax must be one of {', '.join(RDF_SYNTAXES)}.")
        return self._snapshot.rdf(self._identify(urn), media).decode()

    def element(self, urn: str | Urn) -> Element:
        """What is known about an element. It is a copy; changing it changes nothing."""
        element = self._snapshot.element(self._identify(urn))
        assert element
        return element

    def elements(self, format: str | None = None) -> Iterator[Element]:
        """The elements of one format, or of all, in the order of their URNs."""
        if format and format.lower() not in self._snapshot.codes:
            raise unknown_format(self._snapshot, format)
        return self._snapshot.elements(format and format.lower())

    def parts(self, urn: str | Urn) -> list[Element]:
        """An element's direct parts in a manual's order: indicators, then letters, then digits."""
        return self._snapshot.parts_of(self._identify(urn))

    def outline(self, urn: str | Urn, *, language: str | None = None) -> "Outline":
        """An element with its coded values and all its parts, as `/api/elements` gives it."""
        from urnmeta.services.export.outline import outline

        preference = parse_accept_language(language)
        return outline(self._snapshot, self._identify(urn), preference, self._base)

    def as_csv(self, format: str, *, language: str | None = None) -> bytes:
        """A format's elements as a file whose cells a spreadsheet shows as text."""
        from urnmeta.services.export.table import format_table

        return format_table(self._snapshot, format, parse_accept_language(language), self._base)

    def as_avram(
        self, format: str, *, type: str | None = None, language: str | None = None
    ) -> dict[str, Any]:
        """One type of record of a MARC-like format, such as "bd", as an Avram schema."""
        from urnmeta.services.export.avram import avram_schema

        preference = parse_accept_language(language)
        return avram_schema(self._snapshot, format, type, preference, self._base)

    def mappings(self, urn: str | Urn) -> list[Mapping]:
        """The mappings out of an element, then those into it."""
        element = self.element(urn)
        return element.mappings + self._snapshot.mappings_into(element.urn)

    def formats(self) -> list[Format]:
        """Every registered prefix: the format codes, each followed by its sub-namespaces."""
        return deepcopy(list(self._snapshot.formats.values()))

    def query(self, text: str) -> "QueryResult":
        """Run a read-only SPARQL query, within the limits of the settings."""
        from urnmeta.services.sparql.results import run_query

        return run_query(self._snapshot, text, settings=self._settings)

    def search(
        self,
        text: str,
        *,
        language: str | None = None,
        format: str | None = None,
        limit: int = 20,
        offset: int = 0,
    ) -> list["Match"]:
        """Elements by label, notation or everyday word, or as `lookup` finds them; best first."""
        options = {"limit": limit, "offset": offset}
        return self.search_page(text, language=language, format=format, **options).results

    def search_page(
        self,
        text: str,
        *,
        language: str | None = None,
        format: str | None = None,
        limit: int = 20,
        offset: int = 0,
    ) -> "SearchPage":
        """The results of `search`, with their total and any "did you mean"."""
        from urnmeta.services.find.search import search_page

        options = {"limit": limit, "offset": offset}
        return search_page(self._snapshot, text, language=language, format=format, **options)

    def reconcile(self, queries: dict[str, Any], *, language: str | None = None) -> dict[str, Any]:
        """The answer to a query batch of the Reconciliation Service API 0.2."""
        from urnmeta.services.find.reconcile import Reconciler

        batch = self._settings.max_reconcile_batch
        return Reconciler(self._snapshot, language, self._base, batch).reconcile(queries)

    def lookup(self, identifier: str, *, language: str | None = None) -> list["Match"]:
        """The elements behind a URL, an IRI, a prefixed name or a MARC notation; best first."""
        from urnmeta.services.find.lookup import lookup

        return lookup(self._snapshot, identifier, language=language)

    def map(
        self, element: str | Urn, *, to: str | None = None, language: str | None = None
    ) -> list["Conversion"]:
        """What an element, named as for `lookup`, becomes in the format `to`, or in any."""
        from urnmeta.services.crosswalk.conversions import map_element

        return map_element(self._snapshot, str(element), to=to, language=language)

    def explain(
        self,
        file: str | os.PathLike[str] | bytes | IO[bytes],
        *,
        language: str | None = None,
        format: str | None = None,
        encoding: str | None = None,
        to: str | None = None,
    ) -> "Explanation":
        """Name and link every element in a file, given as a path, its bytes or a binary stream.

        `format` says which MARC it is, such as "unimarc". `encoding` is for a file whose own
        cannot be told. `to` adds a report of what converting to that format would lose.
        """
        from urnmeta.services.explain.explain import explain

        if isinstance(file, str | os.PathLike):
            with Path(file).open("rb") as stream:
                return self.explain(
                    stream, language=language, format=format, encoding=encoding, to=to
                )
        return explain(
            self._snapshot,
            io.BytesIO(file) if isinstance(file, bytes) else file,
            language=language,
            format=format,
            encoding=encoding,
            to=to,
            settings=self._settings,
            base_url=self._base,
        )

    def coverage(self) -> list["FormatCoverage"]:
        """For each format: its edition, counts by language, sources and known gaps."""
        from urnmeta.services.coverage.table import coverage

        return coverage(self._snapshot)

    def _identify(self, urn: str | Urn) -> str:
        text = within_limit(str(urn), self._settings.max_urn_length)
        return identify(self._snapshot, Urn.parse(text))
