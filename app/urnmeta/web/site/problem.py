"""The page for an error: what went wrong, and what the reader may have meant."""

from urnmeta.core.urn import SCHEME, Urn
from urnmeta.errors import InvalidUrn, LimitExceeded, NotFound, UnknownElement, UnknownFormat
from urnmeta.web.problems import Problem
from urnmeta.web.service import current_snapshot
from urnmeta.web.site.entries import entry_of
from urnmeta.web.site.reader import _
from urnmeta.web.site.rendering import render


def problem_page(problem: Problem) -> str:
    error, snapshot = problem.error, current_snapshot()
    near = error.suggestions if isinstance(error, NotFound) else ()
    malformed = error if isinstance(error, InvalidUrn) else None
    correction = malformed and malformed.correction
    return render(
        "problem.html",
        problem=problem,
        heading=_heading(problem),
        malformed=malformed,
        correction=Urn.parse(correction).canonical if correction else None,
        elements=[entry_of(urn) for urn in near if snapshot.pages(urn) is not None],
        formats=[format for prefix, format in snapshot.formats.items() if SCHEME + prefix in near],
    )


def _heading(problem: Problem) -> str:
    by_cause: dict[type, str] = {
        InvalidUrn: _("That is not a valid URN:META"),
        UnknownFormat: _("No such format"),
        UnknownElement: _("No such element"),
        LimitExceeded: _("That is over a limit"),
    }
    if type(problem.error) in by_cause:
        return by_cause[type(problem.error)]
    if problem.status >= 500:
        return _("The service could not answer")
    return _("No such page") if problem.status == 404 else _("That request cannot be answered")
