"""Exact, machine-checked worked solutions to state-space control problems."""

from symctrl.api.check import Feedback, check
from symctrl.api.discrete import discrete_response, discrete_transfer_function, discretize, matrix_power
from symctrl.api.exponential import diagonalize, expm, jordan, modal, transfer_function
from symctrl.api.feedback import feedback, properness
from symctrl.api.laplace import inverse_laplace, laplace, limits
from symctrl.api.modelling import connect, linearize, model
from symctrl.api.placement import compensator, observer, place, reduced_observer
from symctrl.api.realize import realize, transform
from symctrl.api.response import response, steer, transition
from symctrl.api.solution import Solution, Solutions, solve, solve_file
from symctrl.api.stability import discrete_stability, lqr, lyapunov, stability
from symctrl.api.structure import canonical, controllability, decompose, minimal, observability, output_controllability
from symctrl.errors import CheckFailed, InputError, LimitExceeded, Refusal, SymctrlError

__version__ = "0.1.0"
__all__ = [
    "CheckFailed",
    "Feedback",
    "InputError",
    "LimitExceeded",
    "Refusal",
    "Solution",
    "Solutions",
    "SymctrlError",
    "canonical",
    "check",
    "compensator",
    "connect",
    "controllability",
    "decompose",
    "diagonalize",
    "discrete_response",
    "discrete_stability",
    "discrete_transfer_function",
    "discretize",
    "expm",
    "feedback",
    "inverse_laplace",
    "jordan",
    "laplace",
    "limits",
    "linearize",
    "lqr",
    "lyapunov",
    "matrix_power",
    "minimal",
    "modal",
    "model",
    "observability",
    "observer",
    "output_controllability",
    "place",
    "properness",
    "realize",
    "reduced_observer",
    "response",
    "solve",
    "solve_file",
    "stability",
    "steer",
    "transfer_function",
    "transform",
    "transition",
]
