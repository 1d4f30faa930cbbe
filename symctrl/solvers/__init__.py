"""A module for each topic: its steps, and the derivation that yields them."""
