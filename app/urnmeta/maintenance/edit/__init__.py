"""Changing a data folder: checking and recording a change, registering, link rules and undo."""
