"""Teaches the schemathesis command the one media type of ours that it does not know."""

import schemathesis

schemathesis.serializer.alias("application/sparql-query", "text/plain")
