"""Scalar equations in several unknowns, solved by hand."""
