"""Read-only SPARQL: the store, the engines that query it, and what they refuse."""
