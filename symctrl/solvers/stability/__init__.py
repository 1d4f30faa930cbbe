"""Stability in continuous and discrete time, by the eigenvalues or by the Routh table."""

from symctrl.solvers.stability.verdicts import stability_task

TASK = stability_task(discrete=False)
