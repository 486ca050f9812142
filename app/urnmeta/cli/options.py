"""Options that several commands share."""

from pathlib import Path

import click

from urnmeta.core.language import TAG, canonical_tag
from urnmeta.settings import LABELS


class _LanguageTag(click.ParamType):  # type: ignore[type-arg]  # Generic from 8.4 only.
    name = "tag"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        tag = canonical_tag(value.strip())
        if not TAG.fullmatch(tag):
            self.fail(f"{value!r} is not a language tag such as fi or pt-BR.", param, ctx)
        return tag


LANGUAGE_TAG = _LanguageTag()

data_option = click.option(
    "--data",
    envvar="URNMETA_DATA",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="Your own data folder, laid over the shipped registry (or URNMETA_DATA).",
)
lang_option = click.option("--lang", type=LANGUAGE_TAG, help="The reader's language, such as fi.")
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
labels_option = click.option(
    "--labels",
    type=click.Choice(LABELS),
    help="With official, no community's label is used (or URNMETA_LABELS). The default is all.",
)
