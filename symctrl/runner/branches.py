"""Running a solver again wherever its working does not hold.

A branch is true on its own conditions, whatever the other branches say, and for each condition it has the branches
that cover the points at which that one fails. So branches may overlap, but they leave no point out.
"""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, field

from symctrl.algebra.assumptions import Assumptions, assuming
from symctrl.algebra.exact import Exact
from symctrl.algebra.inequalities import Fact, implied
from symctrl.errors import InputError, LimitExceeded, Refusal, SymctrlError
from symctrl.problems.problem import Problem
from symctrl.runner.regions import Region, ZeroFinder
from symctrl.runner.working import Working, nodes_of, size_of, work
from symctrl.solvers.shared.memory import Memory
from symctrl.solvers.task import Task

MOST_RUNS = 48
MOST_WORK = 40_000
"""In the units of `size_of`, over all the runs. A 2×2 exponential with parameters takes about 1,000."""


@dataclass(eq=False)
class Branch:
    """With neither a working nor a refusal, it was out of reach; with `fault`, because a check failed."""

    stratum: Region = field(default_factory=Region)
    signs: tuple[Fact, ...] = ()
    working: Working | None = None
    refusal: SymctrlError | None = None
    fault: bool = False
    exits: dict[Fact, list[Branch]] = field(default_factory=dict)
    """Each condition that the outcome rests on, and the branches in which it fails."""
    spared: list[Fact] = field(default_factory=list)
    """Conditions that the working needs but its answer does not."""

    @property
    def is_settled(self) -> bool:
        return bool(self.working or self.refusal)

    @property
    def depth(self) -> tuple[int, int]:
        """A branch is deeper than any that leads to it."""
        return len(self.stratum.values), len(self.signs)

    @property
    def region(self) -> Region:
        return self.stratum.given(*self.signs, *self.exits)

    @property
    def conditions(self) -> list[Fact]:
        return list(dict.fromkeys((*self.stratum.equations, *self.region.facts)))

    def family(self) -> list[Branch]:
        """This branch and all that it leads to, the nearest first."""
        found = [self]
        for branch in found:
            found += dict.fromkeys(b for others in branch.exits.values() for b in others if b not in found)
        return found


class Explorer:
    """Works the generic case, then the others breadth first, for as long as the budget lasts."""

    def __init__(self, task: Task, problem: Problem, method: str, memory: Memory) -> None:
        self.task, self.problem, self.method = task, problem, method
        self.root = Branch()
        self.record = Assumptions(problem.assumptions())
        try:
            self.root.working = work(task, problem, method, self.record, memory)
        except Refusal as refusal:
            self.root.refusal = refusal
        self.domain = (*self.record.given, *((divisor, "!=") for divisor in problem.divisors))
        self._branches: dict[object, Branch] = {}
        self._waiting: deque[Branch] = deque()

    def explore(self) -> None:
        if not self.record.nonzero and not self.record.guessed_positive:
            return
        generic = self.root.working
        # Awkward values are worth putting in only where the answer is a verdict, and need not show them.
        is_verdict = generic is not None and not any(nodes_of([*generic.answer.values()]))
        self._finder = ZeroFinder(self.domain, any_root=is_verdict)
        self._open_exits(self.root, self.record)
        usual = size_of(generic.steps) if generic else 0
        spent = usual
        for _ in range(MOST_RUNS):
            if not self._waiting or spent + usual > MOST_WORK:
                break
            branch = self._waiting.popleft()
            self._run(branch)
            spent += size_of(branch.working.steps) if branch.working else usual

    def _run(self, branch: Branch) -> None:
        special = self.problem.specialised(dict(branch.stratum.values))
        record = Assumptions(branch.region.known(self.domain))
        try:
            branch.working = self._worked(special, record)
        except (Refusal, InputError) as refusal:
            branch.refusal = refusal
        except LimitExceeded:
            return
        except MemoryError:
            raise
        except Exception:  # the other cases are checked, and still stand
            branch.fault = True
            return
        if branch.working and branch.working.own_cases():  # its answer has exceptions that are not on record
            branch.working = None
            return
        self._open_exits(branch, record)

    def _worked(self, special: Problem, record: Assumptions) -> Working:
        try:
            return work(self.task, special, self.method, record, Memory())
        except Refusal:
            if self.problem.method or not self.task.choose:
                raise
            with assuming(Assumptions(list(record.given))):
                choice = self.task.choose(special)
            if choice.method == self.method:
                raise
        other = work(self.task, special, choice.method, record, Memory())
        return Working((other.steps[0], choice, *other.steps[1:]), other.answer, other.checks_passed)

    def _open_exits(self, branch: Branch, record: Assumptions) -> None:
        guesses: list[Fact] = [(guess, ">") for guess in dict.fromkeys(record.guessed_positive)]
        known = branch.region.known(self.domain)
        for guess, _ in guesses:
            exits = self._zeros(branch, guess, [])
            if (-guess, ">") not in branch.signs and not implied((guess, ">="), known):
                exits.append(self._branch(branch.stratum, (*branch.signs, (-guess, ">"))))
            if exits:
                branch.exits[guess, ">"] = exits
        for factor in record.nonzero:
            if not implied((factor, "!="), known + guesses) and (exits := self._zeros(branch, factor, guesses)):
                branch.exits[factor, "!="] = exits

    def _zeros(self, branch: Branch, value: Exact, guesses: list[Fact]) -> list[Branch]:
        """They forget the signs that led to them, or ω = 0 would be worked once for each sign of ζ² − 1."""
        strata = self._finder.where_zero(branch.stratum, value)
        within = (*self.domain, *branch.signs, *guesses)
        return [self._branch(stratum, ()) for stratum in strata if stratum.meets(within)]

    def _branch(self, stratum: Region, signs: tuple[Fact, ...]) -> Branch:
        key = (stratum.values, frozenset(stratum.facts), frozenset(signs))
        if key not in self._branches:
            self._branches[key] = Branch(stratum, signs)
            if stratum.is_solved:
                self._waiting.append(self._branches[key])
        return self._branches[key]
