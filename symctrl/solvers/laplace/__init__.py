"""The Laplace transform of a signal, its inverse, and the initial and final values."""
