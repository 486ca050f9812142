"""Spreadsheets of elements: writing a template, and reading rows into a change."""
