"""The vocabulary in which a task says which answers are right. `symctrl.teaching.marking` runs the rules."""

from symctrl.solvers.marking.rules import Equation, Jointly, Key, Marking, Names, Slip, Value, Verdict, claim
from symctrl.solvers.marking.scene import Scene

__all__ = ["Equation", "Jointly", "Key", "Marking", "Names", "Scene", "Slip", "Value", "Verdict", "claim"]
