"""Stability of x(k + 1) = Ax(k): the same working as in continuous time, with the unit circle for the axis."""

from symctrl.solvers.stability.verdicts import stability_task

TASK = stability_task(discrete=True)
