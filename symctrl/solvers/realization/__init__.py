"""The ways from a differential equation or a transfer function to a state-space model (2.3, 2.4)."""
