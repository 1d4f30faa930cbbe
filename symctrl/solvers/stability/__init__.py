"""Stability in continuous and discrete time, by the eigenvalues or by the Routh table."""
