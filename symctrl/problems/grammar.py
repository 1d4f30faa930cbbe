"""The grammar of expressions, by recursive descent.

sum     = term {("+" | "-") term}
term    = ["+" | "-"] power {["*"] power | "/" power {power, with no space before it}}
power   = primary {"'" | "!"} ["^" exponent]
primary = number | name | function argument | "\\frac" group group | brackets
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from symctrl.algebra.expression import (
    Call,
    Derivative,
    Expr,
    Grid,
    Negative,
    Number,
    Power,
    Quotient,
    Sum,
    Symbol,
    Transpose,
)
from symctrl.problems import limits
from symctrl.problems.names import NameGrammar
from symctrl.problems.spelling import D_DT, OPEN_ROWS
from symctrl.problems.tokens import CLOSERS, Token
from symctrl.problems.trees import TIME, Digits, names_in, product

_SIGNS = ("+", "-", "±", "∓")


class ExpressionGrammar(NameGrammar, ABC):
    spaces_separate = False  # between the entries of a MATLAB row
    tabs_separate = False
    lower_sign: bool | None = None  # which half of ± is being read; None where it may not occur
    met_both_signs = False
    _depth = 0
    _in_bars = False

    @abstractmethod
    def brackets(self) -> Expr: ...

    @abstractmethod
    def applied(self) -> Expr | None: ...

    @abstractmethod
    def builder(self) -> Expr: ...

    def sum(self) -> Expr:
        terms = [self._term()]
        while self.at(*_SIGNS) and not (self.at("+", "-") and self.separated() and not self.ahead().gap):
            terms.append(self._term())
        return terms[0] if len(terms) == 1 else Sum(tuple(terms))

    def separated(self) -> bool:
        gap = self.token.gap
        if self.met_both_signs and self.lower_sign is not None and self.token.text in ("i", "j"):
            return False  # −a ± b i is one pair
        return bool(gap) and (self.spaces_separate or (self.tabs_separate and "\t" in gap))

    def _is_negative(self) -> bool:
        negative = False
        while self.at(*_SIGNS):
            if self.at("±", "∓"):
                if self.lower_sign is None:
                    raise self.fault("± gives two values, so it can stand only in a list of poles")
                self.met_both_signs = True
                negative ^= self.lower_sign
            negative ^= self.take().text in "-∓"
        return negative

    def _term(self) -> Expr:
        negative, start = self._is_negative(), self.index
        factors, doubtful, divisions = [self._power()], False, 0
        while True:
            if self.accept("*"):
                factors.append(self._signed_power())
            elif self.accept("/"):
                if (divisions := divisions + 1) > limits.NESTING:
                    raise limits.too_large("the depth of fractions", limits.NESTING)
                below = self._denominator(factors[-1])
                factors = [Quotient(product(factors), product(below))]
                doubtful |= len(below) > 1 or (self._factor_follows() and not isinstance(below[0], Number))
            elif self._factor_follows():
                factors.append(self._adjacent())
            else:
                break
        term = product(factors)
        if doubtful:
            self.say(start, term)
        return Negative(term) if negative else term

    def _denominator(self, above: Expr) -> list[Expr]:
        below = [self._signed_power()]
        while self._factor_follows() and not self.token.gap and not self.at("[", OPEN_ROWS):
            after_a_fraction = isinstance(above, Number) and isinstance(below[0], Number)
            if after_a_fraction or self._function_follows() or (self.context.in_equation and self.ahead().text == "'"):
                raise self.fault("it is not clear whether this is above or below the line; add a * or brackets")
            below.append(self._adjacent())
        return below

    def _factor_follows(self) -> bool:
        starts = self.token.kind in ("number", "name", "function") or self.at(*CLOSERS, "√", "\\frac", D_DT)
        return (starts or (self.at("|") and not self._in_bars)) and not self.separated()

    def _function_follows(self) -> bool:
        return (self.token.kind == "function" and self.token.text != "sqrt") or self.spells("e", "^")

    def _adjacent(self) -> Expr:
        if self.token.kind == "number" and not (self.token.text == "1" and self.is_step(self.token, 1)):
            raise self.fault("an operator or a separator is missing before this number")
        is_one_sign = self.spells("(", "1", "/") and self.ahead().start == self.token.start  # ½ is spelt (1/2)
        if is_one_sign and self.tokens[self.index - 1].kind == "number":
            raise self.fault("write a mixed number as a sum or as one fraction")
        return self._power()

    def _signed_power(self) -> Expr:
        return Negative(self._power()) if self._is_negative() else self._power()

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > limits.NESTING:
            raise limits.too_large("the depth of nesting", limits.NESTING)
        try:
            yield
        finally:
            self._depth -= 1

    def _power(self) -> Expr:
        with self._deeper():
            if self.spells("e", "^") and not self._declared("e"):
                return self._exponential()
            start, base = self.index, self._postfixed(self._primary())
            if not self.accept("^"):
                return base
            grouped, power = self.at(*CLOSERS), Power(base, self._signed_power())
            if base == Symbol("E") and names_in(power.exponent) & {*self.context.variables} and not self._declared("E"):
                self.say(start, exponential := Call("exp", power.exponent))  # as Mathematica writes it
                return exponential
            runs_on = isinstance(base, Number) and not grouped and self._glued_name()
            if runs_on or (isinstance(power.exponent, Power) and not grouped):
                self.say(start, power)
            return power

    def _glued_name(self) -> bool:
        return self.token.kind == "name" and not self.token.gap

    def _exponential(self) -> Expr:
        """`e^-2t` is e^(−2t): an exponent of e runs on as far as the next space, bracket or function."""
        start = self.index
        self.take(2)
        negative, grouped = self._is_negative(), self.at(*CLOSERS)
        factors = [self._power()]
        while not grouped and self._plain_factor_follows() and not self.token.gap:
            factors.append(self._power())
        result = Call("exp", Negative(product(factors)) if negative else product(factors))
        divided = not grouped and self.at("/") and not self.token.gap
        delay = "s" in self.context.variables and self.ahead().text in ("s", "(")
        bracketed = not grouped and self.at("(") and not self.token.gap and isinstance(factors[-1], Number)
        if bracketed or (divided and not delay):
            raise self.fault("it is not clear whether the exponent goes on; put it in brackets")
        if len(factors) > 1 or (not grouped and self.token.text in self.context.variables):
            self.say(start, result)
        return result

    def _plain_factor_follows(self) -> bool:
        plain = self.token.kind == "name" and not self._function_follows() and not self.is_signal(self.token, 1)
        return plain and not self.separated()

    def _postfixed(self, base: Expr) -> Expr:
        for _ in range(limits.NESTING):
            if (length := self._transpose_length()) and any(isinstance(node, Grid) for node in base.walk()):
                self.take(length)
                base = Transpose(base)
            elif self.at("'") and self.context.kind == "equation":
                base = self._derivative(base, self.primes())
            elif self.at("'"):
                raise self.fault("a prime can follow only a matrix, or a name in an equation")
            elif self.accept("!"):
                base = Call("factorial", base)
            else:
                break
        return base

    def _transpose_length(self) -> int:
        """In tokens; 0 if no sign of a transpose stands here."""
        if self.spells("T"):  # a copy from a PDF lowers the T
            return 0 if self.token.gap or self._declared("T") else 1
        return next((len(marks) for marks in ("'", "^T", "^{T}") if self.spells(*marks)), 0)

    def _derivative(self, operand: Expr, order: int) -> Expr:
        if isinstance(operand, Symbol) and self.context.in_equation:
            return self.differentiated(operand.name, operand.order + order)
        return Derivative(operand, TIME, order)

    def _primary(self) -> Expr:
        token = self.token
        if (applied := self.applied()) is not None:
            return applied
        if token.kind == "number":
            return self._number(self.take())
        if token.kind == "name":
            return self.name()
        if token.kind == "function":
            return self.builder()
        if self.at(*CLOSERS):
            return self._enclosed()
        if self.accept("\\frac"):
            return Quotient(self._argument(), self._argument())
        if self.at("|") and not self._in_bars:
            return self._modulus()
        raise self.unexpected()

    def _enclosed(self) -> Expr:
        outer = self.spaces_separate, self.tabs_separate, self._in_bars
        self.spaces_separate = self.tabs_separate = self._in_bars = False
        inner = self.brackets()
        self.spaces_separate, self.tabs_separate, self._in_bars = outer
        return inner

    def _modulus(self) -> Expr:
        self.take()
        self._in_bars = True
        inner = self.sum()
        self._in_bars = False
        if not self.accept("|"):
            raise self.unexpected()
        return Call("abs", inner)

    def _argument(self) -> Expr:
        with self._deeper():
            return self._primary()

    def _number(self, token: Token) -> Expr:
        digits, _, exponent = token.text.lower().partition("e")
        if len(token.text) > limits.DIGITS or abs(int(exponent or 0)) > limits.DIGITS:
            raise limits.too_large("the number of digits", limits.DIGITS)
        if exponent and self.token.text == "t" and not self.token.gap:
            raise self.fault(f"write {digits}e^({exponent}t) for an exponential, or put a * before t", token)
        value = Fraction(token.text)
        if self.context.in_answer and (places := len(digits.partition(".")[2])):
            return Digits(value, decimal=True, unit=Fraction(10) ** (int(exponent or 0) - places))
        return Number(value, decimal=value.denominator != 1)
