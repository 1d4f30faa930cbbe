import pytest
from kit import solved

from symctrl.errors import Refusal


def verdict(answer):
    return answer["proper"], answer["strictly_proper"]


@pytest.mark.parametrize(("m", "n"), [(m, n) for m in range(3) for n in range(3)])
def test_the_limit_agrees_with_the_degrees(m, n):
    assert verdict(solved("properness", G=f"(2s + 1)^{m}/(3s - 5)^{n}").answer) == (m <= n, m < n)


@pytest.mark.parametrize(
    ("G", "expected"),
    [
        ("0", (True, True)),
        ("s^2/(s + 1) - s", (True, False)),
        ("[1/s 0; 0 2/(s + 1)]", (True, True)),
        ("[1/s 1]", (True, False)),
        ("[1/s; s]", (False, False)),
    ],
)
def test_sums_and_matrices(G, expected):
    assert verdict(solved("properness", G=G).answer) == expected


def test_both_words_are_used():
    """The notes say only "regular"."""
    assert "strictly regular (strictly proper)" in solved("properness", G="1/s").markdown


def test_leading_coefficients_that_vanish():
    found = solved("properness", G="(a s + 1)/(b s + 2)")
    found = [verdict(found.answer_at(a=a, b=b)) for a, b in ((1, 1), (0, 1), (1, 0), (0, 0))]
    assert found == [(True, False), (True, True), (False, False), (True, False)]


def test_a_delay_is_refused():
    with pytest.raises(Refusal, match="delay"):
        solved("properness", G="e^(-s)/s")
