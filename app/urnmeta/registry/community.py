"""Labels by communities. They fill gaps only, and have files of their own for their licences.

`data/community/CODE.SOURCE.tsv` has its credit in comments, then a column for each language.
"""

from collections.abc import Collection, Iterable, Mapping
from pathlib import Path

from urnmeta.core.language import same_language
from urnmeta.core.model import Element, Source


def community_files(root: Path, code: str = "*") -> list[Path]:
    """The files of one format, or of all, in the shipped registry at `root`."""
    return sorted((root / "data" / "community").glob(f"{code}.*.tsv"))


def add_community_labels(elements: Mapping[str, Element], name: str, content: bytes) -> None:
    """Give the elements those of a file's labels that they lack."""
    source = Path(name).stem.partition(".")[2]
    lines = content.decode().splitlines()
    (_, *languages), *rows = (line.split("\t") for line in lines if not line.startswith("#"))
    for urn, *labels in rows:
        if element := elements.get(urn):
            for language, label in zip(languages, labels, strict=False):
                if label and language not in element.labels:
                    element.labels[language] = label
                    element.label_sources[language] = source


def write_community_labels(source: Source, elements: Iterable[Element]) -> bytes:
    """The file of one source; empty if none of the elements has a label from it."""
    rows = {}
    for element in elements:
        languages = [tag for tag, id in element.label_sources.items() if id == source.id]
        if languages:
            rows[element.urn] = {tag: element.labels[tag] for tag in languages}
    columns = sorted({tag for labels in rows.values() for tag in labels})
    credit = filter(None, (source.title, source.publisher, source.edition, source.url))
    lines = [
        f"# {'. '.join(credit)}",
        f"# Licence, as stated: {source.licence}",
        "# A community's wording, not the agency's. Selected and tidied by `urnmeta harvest`.",
        "\t".join(["urn", *columns]),
    ]
    for urn in sorted(rows):
        lines.append("\t".join([urn, *(rows[urn].get(tag, "") for tag in columns)]).rstrip("\t"))
    return "\n".join([*lines, ""]).encode() if rows else b""


def keep_community_labels(element: Element, shipped: Element, stated: Collection[str]) -> None:
    """Add those of `shipped` that would hide no label in the operator's languages, `stated`."""
    for language, source in shipped.label_sources.items():
        if not any(same_language(language, other) for other in stated):
            element.labels[language] = shipped.labels[language]
            element.label_sources[language] = source
