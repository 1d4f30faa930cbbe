"""Controllability and observability, and the changes of state that lay them bare."""
