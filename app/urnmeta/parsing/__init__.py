"""Reading files that other people made: text, tables, XML and RDF. Nothing is fetched."""
