"""The part of the grammar that decides what a name is: a parameter, a variable, a constant or a derivative."""

from __future__ import annotations

import re
from itertools import pairwise

from symctrl.algebra.expression import Constant, Expr, Product, Symbol
from symctrl.problems import limits
from symctrl.problems.source import suggestion
from symctrl.problems.spelling import GREEK
from symctrl.problems.tokens import Cursor, Token
from symctrl.problems.trees import product
from symctrl.problems.words import BUILDERS, FUNCTIONS, NOT_NUMBERS, STEP_LETTERS, ascii_name

_OTHER_FUNCTIONS: tuple[str, ...] = ("cot", "sat", "det", "rect", "re", "im", "tanh")
_OTHER_FUNCTIONS += tuple(prefix + name for prefix in ("a", "arc") for name in ("sin", "cos", "tan"))
_RESERVED = {
    "t": "t is time, and this value must not depend on time",
    "s": "s is the Laplace variable, and this value must not depend on it",
    "z": "z is the variable of the z-transform, and this value must not depend on it",
}


class NameGrammar(Cursor):
    def say(self, start: int, understood: Expr) -> None:
        """Record how a spelling that has two readings was taken."""
        typed, readings = self.typed_since(start), self.context.readings
        while readings and readings[-1][0] in typed and isinstance(readings[-1][1], Product):
            readings.pop()  # `1/RC` says all that `RC` does
        readings.append((typed, understood))

    def _declared(self, name: str) -> bool:
        return self.context.vocabulary.declares(name) or name in self.text.names

    def is_step(self, token: Token, offset: int) -> bool:
        letter = token.text == "1" or (ascii_name(token.text) in STEP_LETTERS and not self.context.in_equation)
        return letter and self._takes_time(token, offset)

    def is_signal(self, token: Token, offset: int) -> bool:
        word = token.text.lower()
        if token.kind == "function" and (word == "ramp" or FUNCTIONS.get(word) in ("step", "impulse")):
            if not self.context.time:
                raise self.fault(f"{token.text} is a function of time, and this value must not depend on time")
            return True
        if token.text in ("δ", "delta") and not self.context.in_equation:
            while self.ahead(offset).text == "'":
                offset += 1
            return self._takes_time(token, offset)
        return token.kind in ("name", "number") and self.is_step(token, offset)

    def _takes_time(self, token: Token, offset: int) -> bool:
        if not self.context.time or self.ahead(offset).text != "(" or self.ahead(offset).gap:
            return False
        inside = self.level(self.index + offset + 1)
        varies = any(part.text == self.context.time for part in inside)
        return varies and not self.context.vocabulary.declares(token.text)

    def primes(self) -> int:
        count = 0
        while self.accept("'"):
            count += 1
        limits.check_derivative(count)
        return count

    def differentiated(self, name: str, order: int) -> Symbol:
        limits.check_derivative(order)
        return Symbol(name, order)

    def name(self) -> Expr:
        run = self.tokens[self.index : self.index + self.token.run]
        self._refuse_unknown_function(run)
        if self._is_doubtful(run):
            self.context.readings.append((self.text[run[0].start : run[-1].end], self._run_meaning(run)))
        start, meaning = self.index, self._meaning(self.take())
        if isinstance(meaning, Symbol) and self.context.in_equation and meaning.name != "t":
            return self._signal_name(meaning.name, start)
        return meaning

    def _run_meaning(self, run: list[Token]) -> Expr:
        return product([Symbol("e") if token.text == "e" else self._meaning(token) for token in run])

    def _is_doubtful(self, run: list[Token]) -> bool:
        """Whether a reader could have taken this run of letters in another way. `at` and `ωt` leave no doubt."""
        words, context = [token.text for token in run], self.context
        if not run or any(token.kind == "function" for token in run):
            return False
        if len(run) == 1:
            letters = re.split(r"[0-9_]", words[0])[0]
            greek = letters in GREEK.values() and letters != "Pi"
            return len(letters) > 1 and not greek and not context.vocabulary.declares(words[0])
        if words[-1] == "e" and self.ahead(len(run)).text == "^":
            words.pop()
        units = context.imaginary if context.kind == "complex" else ()
        plain = {*context.variables, *context.signals, *GREEK, *units}
        unknown = [word for word in words if word not in plain and not (word[0] in "uxy" and "t" in context.variables)]
        return len(unknown) > 1 or words in (["T", "s"], ["K", "t"], ["K", "i"])

    def _meaning(self, token: Token) -> Expr:
        context, name = self.context, ascii_name(token.text)
        if name == "pi" or (token.text == "Pi" and not context.in_equation and not context.vocabulary.declares(name)):
            return Constant("pi")
        if name.lower() in NOT_NUMBERS:
            raise self.fault(f"'{name}' is not a finite number", token)
        declared = self._declared(name)
        if name in context.imaginary and not declared and not context.in_equation:
            if context.kind == "complex" or context.in_answer:
                return Constant("i")
            raise self.fault(f"{name} is the imaginary unit, and this value must be real", token)
        free = context.in_equation and (declared or name in context.signals)
        free |= name == "z" and (context.in_equation or not context.discrete)
        if name in _RESERVED and name not in context.variables and not free:
            raise self.fault(_RESERVED[name], token)
        if name == "e" and not context.in_equation and not declared and (context.variables or self._has_exponential()):
            raise self.fault("write e^(...) for an exponential; for a parameter e, list it under 'positive'", token)
        if name[0] == "s" and name[1:].isdigit() and "s" in context.variables and not declared:
            raise self.fault(f"write s^{name[1:]} for a power, or s_{name[1:]} for a parameter", token)
        return Symbol(context.vocabulary.name(token.text))

    def _has_exponential(self) -> bool:
        return any((base.text, mark.text) == ("e", "^") for base, mark in pairwise(self.tokens))

    def _refuse_unknown_function(self, run: list[Token]) -> None:
        """`f(t)` and `sinn(2t)` look like calls, and are not taken for products."""
        run = run or [self.token]
        word, bracket = "".join(token.text for token in run), self.ahead(len(run))
        if bracket.text != "(" or bracket.gap or run[-1].kind == "function" or self.is_step(run[-1], len(run)):
            return
        lone = self.ahead(len(run) + 1).text if self.ahead(len(run) + 2).text == ")" else ""
        if lone in self.context.variables:
            is_call = not self.context.in_equation and run[-1].text not in (*self.context.variables, "δ", "delta")
        else:
            spelt = word.isascii() and word.isalpha() and word[1:].islower() and word not in GREEK.values()
            is_call = spelt and len(word) > 2 and run[-1].text not in (*self.context.variables, *GREEK.values())
        is_call |= bool(re.fullmatch(r"(?:[A-Z][a-z]{3,}){2,}", word))
        if (is_call and not self.context.vocabulary.declares(word)) or word.lower() in _OTHER_FUNCTIONS:
            hint = suggestion(word, [*FUNCTIONS, *BUILDERS]) if len(word) > 2 else ""
            raise self.fault(f"unknown function '{word}'" + (hint or "; for a product, write a *"))

    def _signal_name(self, name: str, start: int) -> Symbol:
        """A name in an equation, with its primes or y^(n), and its (t) or (k + 1)."""
        order = self.primes()
        for opening, closing in (("^(", ")"), ("^{(", ")}")):
            count = self.ahead(len(opening)).text
            is_order = self.context.kind == "equation" and count.isdigit() and len(count) < 4
            if is_order and self.spells(*opening, count, *closing):
                self.take(len(opening) + 1 + len(closing))
                order += int(count)
                if count in ("2", "3") and opening == "^(":  # which could be a power
                    self.say(start, Symbol(name, order))
        if self.spells("(", "t", ")"):
            self.take(3)
            self.context.timed.add(name)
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
            case [count] if count.isdigit():
                raise self.fault(f"write {name}^({count}) for a derivative, {name}{count} for a component, or a *")
        return 0
