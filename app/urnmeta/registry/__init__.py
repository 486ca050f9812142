"""What is known: the graph, an operator's folder, their validation, and the compiled snapshot."""
