"""Choosing the draws to hand out.

The draws of a problem form one sequence for each seed, and variant k is the k-th that is fit, new and of the usual
difficulty. Workers only judge draws. So neither their number nor the count has any bearing on which draw that is.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import count as counting
from itertools import cycle, islice

from symctrl.errors import InputError, LimitExceeded
from symctrl.problems.source import counted
from symctrl.teaching.variants.difficulty import Difficulty, judged
from symctrl.teaching.variants.draws import Rejected
from symctrl.teaching.variants.plan import Plan
from symctrl.teaching.variants.sections import as_text
from symctrl.teaching.variants.source import Source
from symctrl.teaching.variants.workers import Workers

SURVEY = 40
"""So many fit draws settle what the usual difficulty is."""
PATIENCE = 30_000
"""The search ends after so much effort, as `Rejected` counts it, without a find."""
_CLEAR_LEAD = 12
_BATCH = 4
_UNLIKE = "have another structure than most"


@dataclass(frozen=True)
class Verdict:
    """On one draw. It has a difficulty if the draw is fit to hand out, and otherwise an objection."""

    index: int
    difficulty: Difficulty | None = None
    fingerprint: int = 0
    objection: str = ""
    effort: int = Rejected.effort


@dataclass(frozen=True)
class Search:
    source: Source
    number: int
    timeout: float = 0

    @property
    def plan(self) -> Plan:
        return self.source.plans[self.number - 1]

    def chosen(
        self,
        seed: int,
        count: int,
        workers: Workers,
        repeat: bool = False,
        found_one: Callable[[], None] = lambda: None,
    ) -> list[int]:
        """The index of each variant's draw."""
        usual = self._usual(workers)
        kept: dict[int, int] = {}
        objections: Counter[str] = Counter()
        effort = 0
        with closing(self._verdicts(seed, workers)) as verdicts:
            for verdict in verdicts:
                if objection := _objection(verdict, usual, kept):
                    objections[objection] += 1
                    effort += verdict.effort
                else:
                    kept[verdict.fingerprint], effort = verdict.index, 0
                    found_one()
                if len(kept) == count or effort > PATIENCE:
                    break
        if len(kept) < count and not (kept and (repeat or not self.plan.rules)):
            raise self._too_few(len(kept), count, objections)
        return list(islice(cycle(kept.values()), count))

    def smoothest(self, seed: int) -> int:
        """A single draw, which has no others to be like: the first with small numbers, or else the best of a few."""
        flawed = []
        with closing(self._fit(seed, Workers())) as draws:
            for index, kind in islice(draws, SURVEY):
                if kind.is_flawless:
                    return index
                flawed.append((kind.flaws, index))
        return min(flawed)[1]

    def _usual(self, workers: Workers) -> Difficulty:
        """The commonest among the smoothest that are not rare. It is the same for every seed."""
        seen: Counter[Difficulty] = Counter()
        with closing(self._fit("survey", workers)) as draws:
            for _, kind in islice(draws, SURVEY):
                seen[kind] += 1
                if kind.is_flawless and seen[kind] == _CLEAR_LEAD:
                    return kind
        common = [kind for kind in seen if 10 * seen[kind] >= seen.total()] or list(seen)
        return min(common, key=lambda kind: (kind.flaws, -seen[kind], kind.outline))

    def _fit(self, seed: object, workers: Workers) -> Generator[tuple[int, Difficulty], None, None]:
        """The draws that can be solved, by index. There is at least one, or an error."""
        objections: Counter[str] = Counter()
        effort, any_fit = 0, False
        with closing(self._verdicts(seed, workers)) as verdicts:
            for verdict in verdicts:
                if verdict.difficulty:
                    effort, any_fit = 0, True
                    yield verdict.index, verdict.difficulty
                else:
                    objections[verdict.objection] += 1
                    if (effort := effort + verdict.effort) > PATIENCE:
                        break
        if not any_fit:
            raise self._too_few(0, 1, objections)

    def _verdicts(self, seed: object, workers: Workers) -> Generator[Verdict, None, None]:
        size = self.plan.size
        starts = counting(0, _BATCH) if size is None else range(0, size, _BATCH)
        batches = (range(start, min(start + _BATCH, size or start + _BATCH)) for start in starts)
        with closing(workers.map(partial(self._judge_all, seed), batches)) as results:
            yield from (verdict for batch in results for verdict in batch)

    def _judge_all(self, seed: object, indices: range) -> list[Verdict]:
        return [self._judge(seed, index) for index in indices]

    def _judge(self, seed: object, index: int) -> Verdict:
        try:
            return Verdict(index, *judged(self.plan, as_text([self.plan.drawn(seed, index)]), self.timeout))
        except Rejected as rejection:
            return Verdict(index, objection=str(rejection), effort=rejection.effort)
        except LimitExceeded as limit:
            raise LimitExceeded(f"{self.plan.place}problem {self.number}: {limit}") from None

    def _too_few(self, found: int, count: int, objections: Counter[str]) -> InputError:
        start = f"{self.plan.place}problem {self.number}"
        if not self.plan.rules:
            return InputError(f"{start} cannot be solved: {next(iter(objections)).partition('(')[2][:-1]}")
        tried = objections.total() + found
        among = f"all {tried} combinations" if tried == self.plan.size else f"{tried} draws"
        reasons = "".join(f"\n  {number} {objection}" for objection, number in objections.most_common(4))
        if not found:
            return InputError(f"{start} has no variant. Of {among}:{reasons}")
        advice = "Allow more values" if self.plan.size else "Raise 'largest' or the order"
        mixing = ", write 'mixed: true'" if _UNLIKE in objections else ""
        return InputError(
            f"{start} has only {counted(found, 'variant')} among {among}, and {count} are wanted. "
            f"{advice}{mixing}, or add --repeat.{reasons}"
        )


def _objection(verdict: Verdict, usual: Difficulty, kept: dict[int, int]) -> str:
    if not verdict.difficulty:
        return verdict.objection
    if verdict.difficulty.trivial > usual.trivial:
        return "are trivial"
    if verdict.difficulty.roughness != usual.roughness:
        harder = verdict.difficulty.roughness > usual.roughness
        return f"have {'harder' if harder else 'easier'} numbers than the others"
    if verdict.difficulty != usual:
        return _UNLIKE
    return "repeat an earlier one" if verdict.fingerprint in kept else ""
