"""The registry as RDF: from the model to triples and text, and back."""
