"""Every task: where its solver lives, and one line on what it does. A solver is imported when it is first needed."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, cast

if TYPE_CHECKING:
    from symctrl.solvers.task import Task

TASKS = {
    "model": ("model:TASK", "A, B, C, D from the equations of a circuit or mechanism"),
    "connect": ("connect:TASK", "series, parallel or feedback connection of state-space models"),
    "linearize": ("linearize:TASK", "equilibria, Jacobians and Lyapunov's first method"),
    "transfer-function": ("transfer_function:TASK", "G(s) of a state-space model"),
    "laplace": ("laplace.laplace:TASK", "Laplace transform"),
    "inverse-laplace": ("laplace.inverse_laplace:TASK", "inverse Laplace transform"),
    "limits": ("laplace.limits:TASK", "initial and final value theorems"),
    "feedback": ("feedback:TASK", "closed-loop transfer function"),
    "properness": ("properness:TASK", "whether G(s) is regular (proper)"),
    "realize": ("realize:TASK", "a state-space model of an ODE or of G(s)"),
    "transform": ("transform:TASK", "change of state by a given P"),
    "diagonalize": ("normal_forms:DIAGONALIZE", "diagonal canonical form"),
    "jordan": ("normal_forms:JORDAN", "Jordan canonical form"),
    "modal": ("normal_forms:MODAL", "real modal form"),
    "expm": ("expm:TASK", "the matrix exponential"),
    "transition": ("transition:TASK", "whether Phi(t) is a transition matrix; its A and its inverse"),
    "response": ("response:TASK", "x(t) and y(t) for an initial state and an input"),
    "controllability": ("structure.controllability:CONTROLLABILITY", "whether the system is controllable"),
    "observability": ("structure.controllability:OBSERVABILITY", "whether the system is observable"),
    "output-controllability": ("structure.output_controllability:TASK", "whether the output is controllable"),
    "steer": ("steer:TASK", "an input that drives the state to a target"),
    "decompose": ("structure.decompose:TASK", "controllable, observable or Kalman decomposition"),
    "canonical": ("structure.canonical:TASK", "controllable or observable canonical form"),
    "minimal": ("structure.minimal:TASK", "a minimal realization"),
    "stability": ("stability.verdicts:CONTINUOUS", "stability by eigenvalues or by the Routh table"),
    "lyapunov": ("lyapunov:TASK", "the Lyapunov equation and its verdict"),
    "place": ("placement.place:PLACE", "state feedback that places the poles"),
    "observer": ("placement.place:OBSERVER", "a full-order observer"),
    "reduced-observer": ("placement.reduced_observer:TASK", "a reduced-order observer"),
    "compensator": ("placement.compensator:TASK", "feedback from the estimated state"),
    "lqr": ("lqr:TASK", "the linear-quadratic regulator"),
    "discretize": ("discrete.discretize:TASK", "zero-order-hold model"),
    "matrix-power": ("discrete.matrix_power:TASK", "the power A^k"),
    "discrete-response": ("discrete.response:TASK", "x(k) and y(k) of a discrete-time system"),
    "discrete-transfer-function": ("discrete.transfer_function:TASK", "G(z) of a discrete-time system"),
    "discrete-stability": ("stability.verdicts:DISCRETE", "stability of a discrete-time system"),
}


def load(name: str) -> Task:
    module, attribute = TASKS[name][0].split(":")
    return cast("Task", getattr(import_module(f"symctrl.solvers.{module}"), attribute))
