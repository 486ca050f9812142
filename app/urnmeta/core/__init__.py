"""URNs, negotiation and resolution. Nothing here does I/O or imports a framework."""
