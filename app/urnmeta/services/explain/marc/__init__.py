"""MARC 21 and its siblings: one module for each way of writing them, and their content."""
