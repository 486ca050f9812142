"""Other people's RDF as an rdflib graph. Nothing that a file points to is fetched or opened."""

import codecs
import json
import logging
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextvars import ContextVar
from io import BytesIO
from typing import Any

import pyoxigraph as ox
from lxml import etree
from rdflib import BNode, Graph, Literal, URIRef

from urnmeta.errors import InvalidInput, LimitExceeded
from urnmeta.parsing.text import decode_text

# Relative IRIs resolve against this, so that none of them shows a path on this machine.
RELATIVE_BASE = "https://relative.invalid/"

_PLAIN = ox.Literal("").datatype
_BLOCK = 2**16
_XML_START = re.compile(r"\s*<(?:\?|!|[\w.-]+(?::[\w.-]+)?\s)")
_JSON_START = re.compile(r'\s*(?:\[\s*)?\{\s*["}]')
_TURTLE_START = re.compile(
    r"(?:\s|#[^\r\n]*[\r\n])*"
    r"(?:@prefix\s|@base\b|(?i:prefix\s+[\w.-]*:|base\s*<)"
    r"|(?:<[^\s<>]*:[^\s<>]*>|_:\S+)\s*(?:<[^\s<>]*:[^\s<>]*>|a\s))"
)
_XML_DECLARATION = re.compile(r"\A\s*(?:<\?xml\s[^>]*>)?")
_STRING = r'"[^"\\\n]*(?:\\.[^"\\\n]*)*"?'
_JSON_TOKEN = re.compile(rf"(?P<open>[\[{{])|(?P<close>[\]}}])|{_STRING}")
_TURTLE_TOKEN = re.compile(
    r"(?P<open>[\[({]|<<)|(?P<close>[\])}]|>>)|<[^<>\s]*>|#[^\r\n]*|\\."
    r'|"""[^"\\]*(?:(?:\\.|"(?!""))[^"\\]*)*(?:""")?'
    r"|'''[^'\\]*(?:(?:\\.|'(?!''))[^'\\]*)*(?:''')?"
    rf"|{_STRING}|'[^'\\\n]*(?:\\.[^'\\\n]*)*'?"
)

# rdflib complains, with a traceback, of each odd IRI or ill-typed literal. Real files have many.
_converting = ContextVar("converting", default=False)
logging.getLogger("rdflib.term").addFilter(lambda _: not _converting.get())
warnings.filterwarnings("ignore", "Parsing weird boolean", module="rdflib")


def sniff_rdf(content: bytes) -> str | None:
    """The syntax that a file begins in: "turtle" (or N-Triples), "xml", "json-ld" or None."""
    head = _ascii_of(content[:_BLOCK])
    if _TURTLE_START.match(head):
        return "turtle"
    if _XML_START.match(head):
        return "xml" if "/1999/02/22-rdf-syntax-ns#" in head else None
    if _JSON_START.match(head):
        # The context may well come last.
        text = _ascii_of(content)
        return "json-ld" if re.search(r'"@(?:context|graph|id|type)"', text) else None
    return None


def parse_rdf(
    content: bytes,
    *,
    syntax: str | None = None,
    contexts: Mapping[str, Any] | None = None,
    max_depth: int = 256,
) -> Graph:
    """Every triple of a file, whatever graph it is in. See `read_quads`."""
    return _graph_of(read_quads(content, syntax=syntax, contexts=contexts, max_depth=max_depth))


def read_quads(
    content: bytes,
    *,
    syntax: str | None = None,
    contexts: Mapping[str, Any] | None = None,
    max_depth: int = 256,
) -> Iterator[ox.Quad]:
    """A file's statements, in its own order unless it is JSON-LD, whose keys are sorted.

    `contexts` holds JSON-LD context documents by URL; any other remote context is refused.
    Bad syntax raises `InvalidInput`, and nesting past `max_depth` `LimitExceeded`, at the call
    or during iteration.
    """
    match syntax or sniff_rdf(content):
        case "turtle":
            return _turtle(decode_text(content), max_depth)
        case "xml":
            return _rdf_xml(_xml_tree(content, max_depth))
        case "json-ld":
            return _json_ld(decode_text(content), contexts or {}, max_depth)
    raise InvalidInput("The file is not RDF in Turtle, N-Triples, RDF/XML or JSON-LD.")


def _ascii_of(content: bytes) -> str:
    """Enough of the text to tell its syntax by, whatever its encoding."""
    return content.replace(b"\0", b"").decode("ascii", "ignore")


def _is_wide(content: bytes) -> bool:
    """Whether this is UTF-16 or UTF-32, in which the ASCII that RDF begins with has zeros."""
    return 0 in content[:4]


def _too_deep(max_depth: int) -> LimitExceeded:
    return LimitExceeded(f"The file is nested more than {max_depth} levels deep.", "max_xml_depth")


def _check_brackets(text: str, tokens: re.Pattern[str], max_depth: int) -> None:
    depth = 0
    for token in tokens.finditer(text):
        if token.lastgroup:
            depth = depth + 1 if token.lastgroup == "open" else max(depth - 1, 0)
            if depth > max_depth:
                raise _too_deep(max_depth)


def _triples(source: Any, format: ox.RdfFormat) -> Iterator[ox.Quad]:
    return ox.parse(source, format, base_iri=RELATIVE_BASE, lenient=True)


def _turtle(text: str, max_depth: int) -> Iterator[ox.Quad]:
    _check_brackets(text, _TURTLE_TOKEN, max_depth)
    try:
        yield from _triples(text, ox.RdfFormat.TURTLE)
    except SyntaxError as error:
        reason = re.sub(r"^Parser error [^:]*: ", "", error.msg)[:200]
        place = f"line {error.lineno}, column {error.offset}"
        raise InvalidInput(f"Not valid Turtle at {place}: {reason}") from None
    except MemoryError:
        raise InvalidInput("A single value in the file is too long to read.") from None


def _xml_tree(content: bytes, max_depth: int) -> etree._Element:
    """The document with its internal entities expanded. libxml2 caps how far they may grow."""
    if _is_wide(content):
        # Editors that save as UTF-16 leave the declaration saying UTF-8.
        content = _XML_DECLARATION.sub("", decode_text(content)).encode()
    parser = etree.XMLPullParser(
        ("start", "end"),
        resolve_entities="internal",
        remove_comments=True,
        remove_pis=True,
        huge_tree=max_depth > 256,
    )
    file, depth = BytesIO(content.removeprefix(codecs.BOM_UTF8).lstrip()), 0
    try:
        while block := file.read(_BLOCK):
            parser.feed(block)
            for event, _ in parser.read_events():
                depth += 1 if event == "start" else -1
                if depth > max_depth:
                    raise _too_deep(max_depth)
        return parser.close()
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in error.msg:
            raise _too_deep(max_depth) from None
        if re.search("amplification|entity (reference loop|nesting)", error.msg):
            message = "The file's XML entities expand too far."
            raise LimitExceeded(message, "max_xml_depth") from None
        raise InvalidInput(f"Not well-formed XML: {error.msg}") from None


class _TagFeed:
    """Hands a parser one tag at a time, since its errors do not say where they arose."""

    def __init__(self, xml: bytes):
        self._pieces = re.finditer(rb"<[^<]{0,255}|[^<]{1,256}", xml)
        self.opened = 0

    def read(self, _size: int) -> bytes:
        piece = match[0] if (match := next(self._pieces, None)) else b""
        self.opened += piece.startswith(b"<") and not piece.startswith(b"</")
        return piece


def _rdf_xml(root: etree._Element) -> Iterator[ox.Quad]:
    feed = _TagFeed(etree.tostring(root, encoding="utf-8"))
    try:
        yield from _triples(feed, ox.RdfFormat.RDF_XML)
    except SyntaxError as error:
        line = list(root.iter())[feed.opened - 1].sourceline
        raise InvalidInput(f"Not valid RDF/XML near line {line}: {error.msg[:200]}") from None


def _json_ld(text: str, contexts: Mapping[str, Any], max_depth: int) -> Iterator[ox.Quad]:
    _check_brackets(text, _JSON_TOKEN, max_depth)
    try:
        expanded = json.dumps(_expand(json.loads(text), contexts))
        # PyLD's own conversion to triples takes quadratic time over a property's values.
        yield from _triples(expanded, ox.RdfFormat.JSON_LD)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InvalidInput(f"Not valid JSON at {place}: {error.msg}") from None
    except RecursionError:
        raise LimitExceeded("The file is nested too deeply to read.", "max_xml_depth") from None
    except InvalidInput:
        raise
    except (SyntaxError, ValueError, MemoryError) as error:
        raise InvalidInput(f"Not valid JSON-LD: {str(error)[:200]}") from None


def _expand(document: Any, contexts: Mapping[str, Any]) -> Any:
    from pyld import jsonld  # Slow to import.

    refused = []

    def load(url: str, _options: Any = None) -> dict[str, Any]:
        if url not in contexts:
            refused.append(url.removeprefix(RELATIVE_BASE))
            raise LookupError(url)
        # A copy, because PyLD writes into the contexts that it imports.
        copy = json.loads(json.dumps(contexts[url]))
        return {"contextUrl": None, "documentUrl": url, "document": copy}

    if not isinstance(document, dict | list):
        raise InvalidInput("Not valid JSON-LD: the file must hold an object or an array.")
    try:
        return jsonld.expand(document, {"documentLoader": load, "base": RELATIVE_BASE})
    # PyLD lets Python's own errors through on some malformed documents.
    except (jsonld.JsonLdError, AttributeError, LookupError, TypeError) as error:
        if refused:
            raise InvalidInput(
                f"The file needs the remote JSON-LD context {refused[0][:200]}, and nothing is "
                "fetched. Put the context in the file itself."
            ) from None
        raise InvalidInput(f"Not valid JSON-LD: {str(error.args[0])[:200]}") from None


def _graph_of(quads: Iterable[ox.Quad]) -> Graph:
    graph = Graph(bind_namespaces="none")
    quiet = _converting.set(True)
    try:
        for subject, predicate, value, _ in quads:
            # rdflib has no place for RDF 1.2's statements about statements.
            if not isinstance(value, ox.Triple):
                graph.add((_term(subject), _term(predicate), _term(value)))
    finally:
        _converting.reset(quiet)
    return graph


def _term(term: Any) -> URIRef | BNode | Literal:
    if isinstance(term, ox.NamedNode):
        return URIRef(term.value)
    if isinstance(term, ox.BlankNode):
        return BNode(term.value)
    if term.language is not None:
        try:
            return Literal(term.value, lang=term.language.replace("_", "-"))
        except ValueError:
            return Literal(term.value)
    datatype = None if term.datatype == _PLAIN else term.datatype.value
    return Literal(term.value, datatype=datatype, normalize=False)
