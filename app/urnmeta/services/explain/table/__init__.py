"""Records as the rows of a table, whose headings name the elements."""
