"""Turning a checked trace into a document."""
