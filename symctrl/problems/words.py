"""What a run of letters means: `RC` is a product, `wn` and `omega_n` are names, `tsin` is t times a function."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Literal

from symctrl.algebra.expression import Expr, Function
from symctrl.problems.spelling import BRANCH_SIGNAL, GREEK

FUNCTIONS: dict[str, Function] = {
    "exp": "exp", "sin": "sin", "cos": "cos", "tan": "tan", "sinh": "sinh", "cosh": "cosh", "sqrt": "sqrt",
    "log": "log", "ln": "log", "abs": "abs",
    "step": "step", "heaviside": "step", "unitstep": "step", "ustep": "step",
    "impulse": "impulse", "dirac": "impulse", "diracdelta": "impulse", "kroneckerdelta": "impulse",
}  # fmt: skip
BUILDERS = (
    "eye", "identity", "zeros", "ones", "diag", "blkdiag", "array", "matrix", "transpose", "tf", "zpk", "conv", "ramp",
)  # fmt: skip
NOT_NUMBERS = ("inf", "nan", "infinity", "none", "null", "true", "false")
DOUBTFUL_STEP_LETTERS = ("H", "h", "U", "theta", "sigma")
STEP_LETTERS = ("u", "u_s", "epsilon", *DOUBTFUL_STEP_LETTERS)

# Runs of letters that control engineers write for one quantity.
_COEFFICIENT = re.compile(r"K[pidbeamv]|k[pid]|[RL][af]|[JB]m")
_CUSTOMARY = re.compile(
    rf"[wω][nd]|omega[nd]|eps|[iI]L|[vVuU][Cc]|[A-Zhqruvxy](?:in|out|ref|max|min)|{_COEFFICIENT.pattern}"
)
_SPELT_OUT = ["wn", "ωn", "wd", "ωd", "pi", "exp", "sin", "cos", "tan", "sinh", "cosh", "sqrt", "log"]
_SPELT_OUT += [name for name in GREEK.values() if len(name) > 2]
_PIECE = re.compile("|".join(sorted(_SPELT_OUT, key=len, reverse=True)) + "|.")


@dataclass(frozen=True)
class Vocabulary:
    """What all the values of one problem share."""

    declared: set[str] = field(default_factory=set)
    spellings: dict[str, str] = field(default_factory=dict)

    def name(self, typed: str) -> str:
        """The ASCII name. `x1` and `x_1` print alike, so they are one name, spelt as it was first met."""
        name = ascii_name(typed)
        return self.spellings.setdefault(name.replace("_", ""), name)

    def declares(self, typed: str) -> bool:
        return ascii_name(typed) in self.declared


@dataclass(frozen=True)
class Context:
    """How one value is to be read."""

    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    variables: tuple[str, ...] = ()
    kind: Literal["real", "complex", "equation", "difference", "function"] = "real"
    imaginary: tuple[str, ...] = ("i", "j")
    signals: frozenset[str] = frozenset()  # the names that the equations differentiate
    timed: set[str] = field(default_factory=set)  # the names met so far with a (t)
    readings: list[tuple[str, Expr]] = field(default_factory=list)
    discrete: bool = False  # elsewhere z is an ordinary parameter
    in_answer: bool = False  # decimals keep their digits; i, acos and atan may occur

    @property
    def time(self) -> str:
        """The variable that a step or an impulse takes, if there is one."""
        return next((name for name in ("t", "k") if name in self.variables), "")

    @property
    def in_equation(self) -> bool:
        return self.kind in ("equation", "difference", "function")


def ascii_name(typed: str) -> str:
    typed = re.sub(r"^th(?![A-Za-z])", "θ", re.sub(r"[{} ]", "", typed))
    if len(typed) > 1 and typed[0] in GREEK and typed[1].isalpha():
        typed = f"{typed[0]}_{typed[1:]}"
    return "".join(GREEK.get(letter, letter) for letter in typed)


def is_function(word: str) -> bool:
    return word.lower() in FUNCTIONS or word.lower() in BUILDERS


def pieces(letters: str, subscript: str, context: Context, whole: set[str]) -> list[str]:
    """The factors that a run of letters stands for. The subscript belongs to the last."""
    word = letters + subscript
    if word in whole or context.vocabulary.declares(word) or word.lower() in NOT_NUMBERS:
        return [word]
    if _COEFFICIENT.fullmatch(letters) and word[1:] in context.signals:
        return [word[0], word[1:]]  # Ki, where the current i has an equation
    if _is_one_name(letters, context) or _is_branch_signal(letters, context):
        return [word]
    for cut in range(len(letters) - 1, 1, -1):
        head = letters[:cut]
        if context.vocabulary.declares(head) or (letters[cut:] in context.variables and _CUSTOMARY.fullmatch(head)):
            return [head, *pieces(letters[cut:], subscript, context, whole)]
    for cut in range(1, len(letters) - 1):
        tail = letters[cut:]
        if context.vocabulary.declares(tail + subscript):
            return [*pieces(letters[:cut], "", context, whole), tail + subscript]
    found = _PIECE.findall(letters)
    if _is_word(found, context):
        return [word]
    return [*found[:-1], found[-1] + subscript]


def _is_one_name(letters: str, context: Context) -> bool:
    if len(letters) == 1 or letters in GREEK.values() or is_function(letters) or _CUSTOMARY.fullmatch(letters):
        return True
    if letters == "th" and context.in_equation:
        return True
    # Where s and t cannot occur, Ts and Kt are a sampling time and a torque constant.
    return bool(re.fullmatch(r"[A-Z][st]", letters)) and (context.in_equation or letters[1] not in context.variables)


def _is_branch_signal(letters: str, context: Context) -> bool:
    """`iR` is the current in a resistor, unless the circuit has a current i."""
    has_own = letters[0] == "i" and ("i" in context.signals or context.vocabulary.declares("i"))
    return context.in_equation and bool(re.fullmatch(BRANCH_SIGNAL, letters)) and not has_own


def _is_word(found: list[str], context: Context) -> bool:
    """`mass` and `gain` are words; `mgl`, `RLC` and `sinwt` are not."""
    letters = "".join(found)
    if not letters.isascii() or not letters[1:].islower():
        return False
    single = [piece for piece in found if len(piece) == 1 and piece not in context.variables]
    if len(found) < len(letters):
        return len(single) > 2
    return len(letters) > 3 or len(set(letters)) < len(letters)
