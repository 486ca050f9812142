"""MARC 21 and its siblings: which of them a record is in, and what it holds."""
