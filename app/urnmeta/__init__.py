"""A resolver and linked-data vocabulary service for URN:META.

The public names are listed in __init__.pyi. Each is imported when first used, so that a quick
command or a query process does not load the whole package.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
