"""The routes and answers of crosswalks."""

from urnmeta.core.crosswalk import Outcome
from urnmeta.core.media import HTML
from urnmeta.services.crosswalk.sheets import MEDIA_TYPES
from urnmeta.web.openapi.operation import content, in_path, in_query, operation
from urnmeta.web.openapi.schemas import TEXT, Json

_LANG = in_query("lang", "A BCP 47 tag, which overrides Accept-Language.", TEXT)
TARGET = TEXT | {"examples": ["mods", "bf", "dc:terms"]}
_PAIR = [
    in_path("from", "The code of the format converted from.", TEXT | {"examples": ["mods"]}),
    in_path("to", "The code of the format converted to.", TEXT | {"examples": ["dc"]}),
]

CROSSWALKS: Json = {
    "GET /api/map": operation(
        "map",
        "What an element becomes in other formats.",
        content(json="Conversions"),
        (304, 400, 404),
        [
            in_query("id", "Whatever lookup takes.", TEXT | {"examples": ["264$b"]}),
            in_query("to", "Only the crosswalks to this format or sub-namespace.", TARGET),
            _LANG,
        ],
    ),
    "GET /crosswalks": operation(
        "crosswalksPage", "Which formats are joined.", content(HTML), [304], [_LANG]
    ),
    "GET /crosswalks/{from}/{to}": operation(
        "crosswalkPage",
        "The rules from one format to another.",
        content(HTML),
        (304, 404),
        [
            *_PAIR,
            in_query("q", "Only rules with all of these words."),
            in_query("outcome", "Only rules with this outcome.", {"enum": list(Outcome)}),
            in_query("page", "The page of rules.", {"type": "integer", "minimum": 1}),
            _LANG,
        ],
    ),
    **{
        f"GET /crosswalks/{{from}}/{{to}}.{extension}": operation(
            f"crosswalk{name.capitalize()}",
            f"The rules from one format to another, as {name.upper()}.",
            content(media),
            (206, 304, 404, 416),
            _PAIR,
        )
        for extension, media in MEDIA_TYPES.items()
        for name in extension.split(".")[:1]
    },
}
