"""The registry without RDF: an element as plain data, a format as CSV or as an Avram schema."""
