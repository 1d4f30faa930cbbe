"""Exact, machine-checked worked solutions to state-space control problems."""
