"""The part of the grammar that decides what a name is: a parameter, a variable, a constant or a derivative."""

from __future__ import annotations

from symctrl.algebra.expression import Constant, Expr, Symbol
from symctrl.problems import limits
from symctrl.problems.source import suggestion
from symctrl.problems.tokens import Cursor, Token
from symctrl.problems.trees import product
from symctrl.problems.words import BUILDERS, FUNCTIONS, STEP_LETTERS, ascii_name

_RESERVED = {
    "t": "t is time, and this value must not depend on time",
    "s": "s is the Laplace variable, and this value must not depend on it",
    "z": "z is the variable of the z-transform, and this value must not depend on it",
}


class NameGrammar(Cursor):
    def say(self, start: int, understood: Expr) -> None:
        """Record how a spelling that has two readings was taken."""
        self.context.readings.append((self.typed_since(start), understood))

    def is_step(self, token: Token, offset: int) -> bool:
        letter = token.text == "1" or (ascii_name(token.text) in STEP_LETTERS and not self.context.in_equation)
        return letter and self._takes_time(token, offset)

    def is_signal(self, token: Token, offset: int) -> bool:
        word = token.text.lower()
        if token.kind == "function" and (word == "ramp" or FUNCTIONS.get(word) in ("step", "impulse")):
            if "t" not in self.context.variables:
                raise self.fault(f"{token.text} is a function of time, and this value must not depend on time")
            return True
        if token.text in ("δ", "delta") and not self.context.in_equation:
            while self.ahead(offset).text == "'":
                offset += 1
            return self._takes_time(token, offset)
        return token.kind in ("name", "number") and self.is_step(token, offset)

    def _takes_time(self, token: Token, offset: int) -> bool:
        if "t" not in self.context.variables or self.ahead(offset).text != "(" or self.ahead(offset).gap:
            return False
        inside = self.level(self.index + offset + 1)
        return any(part.text == "t" for part in inside) and not self.context.vocabulary.declares(token.text)

    def primes(self) -> int:
        count = 0
        while self.accept("'"):
            count += 1
        if count > limits.ORDER:
            raise limits.too_large("the order of the derivative", limits.ORDER)
        return count

    def differentiated(self, name: str, order: int) -> Symbol:
        if order > limits.ORDER:
            raise limits.too_large("the order of the derivative", limits.ORDER)
        return Symbol(name, order)

    def name(self) -> Expr:
        run = self.tokens[self.index : self.index + self.token.run]
        start, token = self.index, self.take()
        meaning = self._meaning(token)
        self._refuse_unknown_function(token, run)
        if run and not any(part.text in self.context.imaginary and self.context.kind == "complex" for part in run):
            self.context.readings.append((self.text[token.start : run[-1].end], product([*map(self._meaning, run)])))
        if isinstance(meaning, Symbol) and self.context.in_equation and meaning.name != "t":
            return self._signal_name(meaning.name, start)
        return meaning

    def _meaning(self, token: Token) -> Expr:
        context, name = self.context, ascii_name(token.text)
        if name == "pi":
            return Constant("pi")
        if name.lower() in ("inf", "nan", "infinity", "none", "null", "true", "false"):
            raise self.fault(f"'{name}' is not a finite number", token)
        declared = context.vocabulary.declares(name) or name in self.text.names
        if name in context.imaginary and not declared and not context.in_equation:
            if context.kind == "complex":
                return Constant("i")
            raise self.fault(f"{name} is the imaginary unit, and this value must be real", token)
        free = context.in_equation and (name == "z" or declared)
        if name in _RESERVED and name not in context.variables and not free and not (name == "z" and declared):
            raise self.fault(_RESERVED[name], token)
        if name[0] == "s" and name[1:].isdigit() and "s" in context.variables and not declared:
            raise self.fault(f"write s^{name[1:]} for a power, or s_{name[1:]} for a parameter", token)
        return Symbol(context.vocabulary.name(token.text))

    def _refuse_unknown_function(self, token: Token, run: list[Token]) -> None:
        word, after = "".join(part.text for part in run) or token.text, max(len(run) - 1, 0)
        if self.ahead(after).text != "(" or self.ahead(after).gap:
            return
        inside = self.ahead(after + 1).text if self.ahead(after + 2).text == ")" else ""
        of_variable = inside in self.context.variables and word not in self.context.variables
        wordlike = run and word.isascii() and word.islower() and len(word) > 2 and word[-1] not in "stz"
        known = word in ("cot", "sec", "csc", "sgn", "sat", "det", "rect", "Re", "Im", "re", "im")
        if (
            (of_variable and not self.context.in_equation)
            or (wordlike and not self.context.in_equation)
            or known
            or (wordlike and inside != "t")
        ):
            hint = suggestion(word, [*FUNCTIONS, *BUILDERS]) if len(word) > 2 else ""
            raise self.fault(f"unknown function '{word}'" + (hint or "; for a product, write a *"), token)

    def _signal_name(self, name: str, start: int) -> Symbol:
        """A name in an equation, with its primes or y^(n), and its (t) or (k + 1)."""
        order = self.primes()
        for opening, closing in ((("^", "("), (")",)), (("^", "{", "("), (")", "}"))):
            count = self.ahead(len(opening)).text
            if count.isdigit() and len(count) < 4 and self.spells(*opening, count, *closing):
                self.take(len(opening) + 1 + len(closing))
                order += int(count)
                if count == "2" and len(opening) == 2:
                    self.say(start, Symbol(name, order))
        if self.spells("(", "t", ")"):
            self.take(3)
            order += self.primes()
        elif self.at("(", "[") and not self.token.gap:
            order += self._shift(name)
        return self.differentiated(name, order)

    def _shift(self, name: str) -> int:
        inside = [token.text for token in self.level(self.index + 1)]
        match inside:
            case ["k" | "n"] | ["k" | "n", "+", _] if inside[-1].isdigit() or len(inside) == 1:
                if self.context.kind != "difference":
                    raise self.fault(
                        "this is a discrete-time signal, but the task is in continuous time; for a product, write a *"
                    )
                self.take(len(inside) + 2)
                return int(inside[2][:4]) if inside[1:] else 0
            case ["k" | "n", "-", _] if self.context.kind == "difference":
                raise self.fault("shift the equation forwards, so that k is the earliest instant")
            case ["t", "+" | "-", _]:
                raise self.fault(f"a shifted signal {name}(t ± T) is not supported; for a product, write a *")
            case ["0"] | ["0", "+" | "-"]:
                raise self.fault("an initial condition does not belong among the equations")
        return 0
