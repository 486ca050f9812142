"""What an engine process writes: that it has begun, the result in pieces, then the outcome."""

import struct

# The kind of a frame, and the length of what follows.
HEAD = struct.Struct("!cI")
BEGUN, PIECE, OUTCOME = b"B", b"P", b"O"
