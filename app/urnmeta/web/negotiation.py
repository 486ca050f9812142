"""Content negotiation for the routes that have several representations."""

from flask import request

from urnmeta.core.media import Media, choose_media
from urnmeta.web.answers import NotAcceptable


def negotiate(*offers: Media) -> Media:
    """The offer that this request prefers; the first is the default."""
    media = choose_media(request.headers.get("Accept"), offers)
    if media is None:
        raise NotAcceptable(offers)
    return media
