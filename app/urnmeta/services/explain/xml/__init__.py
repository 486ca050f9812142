"""Records in XML: their namespaces, their wrappers, and the walk through them."""
