"""Exact, machine-checked worked solutions to state-space control problems."""

from symctrl.api.exponential import expm
from symctrl.api.solution import Solution, Solutions, solve, solve_file
from symctrl.errors import SymctrlError

__version__ = "0.1.0"
__all__ = ["Solution", "Solutions", "SymctrlError", "expm", "solve", "solve_file"]
