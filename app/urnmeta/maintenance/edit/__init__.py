"""Changing an operator's data folder: registering, importing, templates and link rules."""
