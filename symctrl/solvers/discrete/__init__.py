"""The derivations that the discrete-time tasks share."""
