"""From the agencies' files to data/. Serving never imports this package."""
