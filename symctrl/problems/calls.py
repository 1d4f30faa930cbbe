"""The part of the grammar that applies something to an argument: functions, roots, d/dt, steps and impulses."""

from __future__ import annotations

from abc import ABC

from symctrl.algebra.expression import (
    Call,
    Constant,
    Derivative,
    Expr,
    Function,
    Grid,
    Negative,
    Number,
    Power,
    Product,
    Symbol,
)
from symctrl.problems import limits
from symctrl.problems.grammar import ExpressionGrammar
from symctrl.problems.spelling import D_DT
from symctrl.problems.tokens import CLOSERS, Token
from symctrl.problems.trees import ONE, TIME, names_in, product
from symctrl.problems.words import DOUBTFUL_STEP_LETTERS, FUNCTIONS, ascii_name

_HAVE_INVERSES = ("sin", "cos", "tan", "sinh", "cosh")
_ROOT_UNCLEAR = "it is not clear how far the root reaches; put brackets after it"


class CallGrammar(ExpressionGrammar, ABC):
    def applied(self) -> Expr | None:
        token = self.token
        if self.context.in_answer and (angle := self._angle()) is not None:
            return angle
        if self.is_signal(token, 1):
            return self._signal()
        if token.kind == "function" and token.text.lower() in FUNCTIONS:
            return self._call()
        if self.accept("√"):
            return self._root(token)
        return self._differentiated() if self.at(D_DT) else None

    def _angle(self) -> Expr | None:
        """`acos(1/3)` or `arctan(2)`. Of the variable, `acos(t)` might be a·cos t, and is left to be refused."""
        start, length = self.index, max(self.token.run, 1)
        word = "".join(token.text for token in self.tokens[start : start + length])
        if word not in ("acos", "arccos", "atan", "arctan") or self.ahead(length).text not in CLOSERS:
            return None
        self.take(length)
        argument = self._enclosed()
        if names_in(argument) & {*self.context.variables}:
            self.index = start
            return None
        return _angle_with(word[-3:], argument)

    def _differentiated(self) -> Expr:
        operator, order = self.token, 0
        while self.accept(D_DT):
            order += 1
        limits.check_derivative(order)
        self.accept("*")
        bracketed, operand = self.at(*CLOSERS), self._power()
        if not bracketed and (self._factor_follows() or self.at("*")):
            raise self.fault("it is not clear how far d/dt reaches; put brackets after it", operator)
        return self._derivative(operand, order)

    def _root(self, sign: Token) -> Expr:
        if self.at("["):
            raise self.fault("only square roots are supported")
        named, radicand = self.token.kind == "name", self._argument()
        if named and self._glued_name():
            raise self.fault(_ROOT_UNCLEAR, sign)
        return Call("sqrt", radicand)

    def _signal(self) -> Expr:
        """A step or an impulse, as `step`, `1(t)`, `u(t - 2)` or `δ'(t)`."""
        start, step = self.index, self.is_step(self.token, 1)
        token = self.take()
        step = step or FUNCTIONS.get(token.text.lower()) == "step"
        order, time = self.primes(), Symbol(self.context.time)
        if order and time != TIME:
            raise self.fault("a sequence has no derivative", token)
        unit: tuple[Function, Function] = ("step", "impulse") if time == TIME else ("discrete_step", "discrete_impulse")
        argument = self._enclosed() if self.at("(") and not self.separated() else time
        if isinstance(argument, Grid) and (second := _second_argument(argument)) is not None:
            # As the JSON writes them: Heaviside(k - 2, 1), KroneckerDelta(k - 1, 0) and DiracDelta(t, 1).
            if not step and time == TIME:
                order += second
            elif second != step:
                raise self.fault(f"the second argument of {token.text} can only be {int(step)}", token)
            argument = argument.rows[0][0]
        if any(isinstance(node, Call) and node.function in unit for node in argument.walk()):
            raise self.fault("a step or an impulse cannot stand inside another", token)
        if token.text.lower() == "ramp":
            signal: Expr = time if argument == time else Product((argument, Call(unit[0], argument)))
        else:
            signal = Call(unit[0] if step else unit[1], argument)
        if token.kind == "name" and ascii_name(token.text) in DOUBTFUL_STEP_LETTERS:
            self.say(start, signal)
        return Derivative(signal, TIME, order) if order else signal

    def _call(self) -> Expr:
        """`sin(2t)`, `sin 2t` or `sin^2 t`."""
        start, glued = self.index, self.ahead().kind in ("name", "number") and not self.ahead().gap
        token = self.take()
        function = FUNCTIONS[token.text.lower()]
        exponent = self._argument() if self.accept("^") else ONE
        factors = [self._enclosed()] if self.at(*CLOSERS) else self._bare_argument(token, glued)
        call = Call(function, product(factors))
        if len(factors) > 1 and factors[-1] != TIME:
            self.say(start, call)
        if exponent == Negative(ONE) and function in _HAVE_INVERSES:
            return self._inverted(start, call)
        return call if exponent == ONE else Power(call, exponent)

    def _inverted(self, start: int, call: Call) -> Expr:
        """`tan^{-1}(2)` is an angle where one may stand, and otherwise a reciprocal."""
        is_constant = not names_in(call) & {*self.context.variables}
        is_angle = self.context.in_answer and is_constant and call.function in ("cos", "tan")
        meaning = _angle_with(call.function, call.argument) if is_angle else Power(call, Negative(ONE))
        self.say(start, meaning)
        return meaning

    def _bare_argument(self, name: Token, glued: bool) -> list[Expr]:
        """Its factors. A root takes one, and other functions all the plain ones up to t."""
        if self.token.kind not in ("name", "number") and not self.at("\\frac", "√"):
            raise self.fault(f"{name.text} needs an argument in brackets", name)
        if glued and self.ahead().text == "(":
            raise self.fault(f"unknown function '{name.text}{self.token.text}'; did you mean '{name.text}'?", name)
        factors, is_root = [self._power()], name.text.lower() == "sqrt"
        while not is_root and self._plain_factor_follows() and factors[-1] != TIME:
            factors.append(self._power())
        if is_root and isinstance(factors[0], Symbol) and self._glued_name():
            raise self.fault(_ROOT_UNCLEAR, name)
        if (glued and self.at("(") and not self.token.gap) or (self.at("/") and not is_root):
            raise self.fault(f"it is not clear where the argument of {name.text} ends; put it in brackets", name)
        return factors


def _angle_with(function: str, value: Expr) -> Expr:
    """The angle whose `cos` or `tan` has this value."""
    if function == "cos":
        return Call("acos", value)
    return Constant("pi") / (ONE + ONE) - Call("acos", value / Call("sqrt", ONE + value**2))


def _second_argument(arguments: Grid) -> int | None:
    match arguments.rows:
        case ((_, Number(value)),) if value in range(limits.ORDER + 1):
            return int(value)
    return None
