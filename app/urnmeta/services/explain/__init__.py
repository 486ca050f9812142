"""Explaining records: which elements a file uses, named and linked for a reader."""
