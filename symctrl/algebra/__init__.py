"""Exact arithmetic, and the expression trees that show it."""
