"""Child processes for work that must be stoppable: starting them, and confining them."""
