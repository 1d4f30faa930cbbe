import pytest

from symctrl.errors import InputError, LimitExceeded
from symctrl.problems import limits
from symctrl.problems.file import parse_sheet
from symctrl.problems.problem import Problem


def read(value):
    return Problem({"A": value}).checked_against("test", ["A"]).matrix("A", variables="st")


def endless():
    items = []
    items.append(items)
    return items


def doubled(times):
    items = [1]
    for _ in range(times):
        items = [items, items]
    return items


OVERSIZED = {
    "tower": "9^9^9^9",
    "exponent": "2^(10*10*10)",
    "hidden exponent": "2^(1/(1/10 - 1/10.0001))",
    "disguised exponent": "2^(1/(a/a - 0.99999999))",
    "powers of powers": "((9^99)^99)^99",
    "factorial": "9999!",
    "growth": "exp(10^90)",
    "degree": "s^61",
    "terms": "(a+b+c+d)^50",
    "product of sums": "".join(f"(a{n}+b{n})" for n in range(20)),
    "digits": "1" * 101,
    "scientific": "1e999999999",
    "integer": 10**5000,
    "brackets": "(" * 500 + "1" + ")" * 500,
    "exponents": "1^" * 500 + "1",
    "fractions": "1/" * 500 + "1",
    "roots": "√" * 500 + "1",
    "functions": "sin(" * 500 + "t" + ")" * 500,
    "length": "1+" * limits.VALUE_LENGTH + "1",
    "eye": "eye(1000000)",
    "order": [[1] * 21] * 21,
    "cycle": endless(),
    "shared lists": doubled(30),
}


@pytest.mark.parametrize("name", OVERSIZED)
def test_past_a_limit(name):
    with pytest.raises(LimitExceeded, match=r"A: .*limit"):
        read(OVERSIZED[name])


@pytest.mark.parametrize("value", ["eye(20)", "(s+1)^60", "10^100", "(s+a)^8 (s+b)^8", "+".join(["1/(s+1)^3"] * 12)])
def test_within_the_limits(value):
    assert not read(value).rows[0][0].is_zero


def test_aliases_count_as_written_out():
    lines = ["a0: &a0 1", *(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 12))]
    with pytest.raises(InputError, match="aliases"):
        parse_sheet("\n".join(lines))


@pytest.mark.parametrize("text", ["#" * (limits.FILE_BYTES + 1), "- " * 2000 + "1"], ids=["size", "depth"])
def test_oversized_files(text):
    with pytest.raises(InputError, match="limit"):
        parse_sheet(text)
