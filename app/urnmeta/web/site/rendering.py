"""Templates, and what each of them can call."""

from functools import cache
from typing import Any

from flask import request
from jinja2 import Environment, PackageLoader, StrictUndefined

from urnmeta.core.media import RDF_MEDIA
from urnmeta.web.site import links, locales, wording
from urnmeta.web.site.entries import entry_of
from urnmeta.web.site.reader import INTERFACES, _, current_reader, translations


def render(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader(__package__),
        autoescape=True,
        undefined=StrictUndefined,
        extensions=["jinja2.ext.i18n"],
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.install_gettext_callables(  # type: ignore[attr-defined]
        lambda *message: translations(current_reader().interface).gettext(*message),
        lambda *message: translations(current_reader().interface).ngettext(*message),
        newstyle=True,
    )
    environment.globals.update(
        INTERFACES=INTERFACES,
        RDF_MEDIA=RDF_MEDIA,
        request=request,
        reader=current_reader,
        entry_of=entry_of,
        links=links,
        wording=wording,
        translate=_,
    )
    environment.filters.update(
        direction=locales.direction,
        language_name=locales.language_name,
        number=locales.number,
        percent=locales.percent,
    )
    return environment
