"""Derivations that many tasks use, each written once."""
