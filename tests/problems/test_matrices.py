import pytest

from symctrl.errors import InputError
from symctrl.problems.problem import Problem


def entries(value, **size):
    return [[entry.rational for entry in row] for row in Problem({"M": value}).matrix("M", **size).rows]


@pytest.mark.parametrize(
    "typed",
    [
        "[0 4; -5 -6]", "[0, 4; -5, -6];", "0 4\n-5 -6", "0, 4; -5, -6", "0\t4\r\n-5\t-6\r\n", "[0 4\n -5 -6]",
        "[0 4; 1 - 6 -6]", "[0 4; 1-6 -2*3]", "[0 (4); -5 (-6)]", "[0 ...\n 4; -5 -6] % plant", "[0 -5; 4 -6]'",
        "[[0, 4], [-5, -6]]", "{{0,4},{-5,-6}}", "((0, 4), (-5, -6))", "(0 4; -5 -6)", "[[ 0  4]\n [-5 -6]]",
        "array([[ 0.,  4.],\n       [-5., -6.]])", "np.array([[0,-5],[4,-6]], dtype=float).T",
        "Matrix([[0, 4], [-5, -6]])", "[[0, 4], [1 -6, -6]]", "⎡0   4 ⎤\n⎢      ⎥\n⎣-5  -6⎦",
        "A = [0 4; −5 –6]", "A =\n\n     0     4\n    -5    -6\n\n", "ans =\n 1.0e+02 *\n\n 0 0.04\n -0.05 -0.06\n",
        "［0，4；－5，－6］", "【0　4；－5　－6】", "[■(0&4@-5&-6)]", "[0\u00a04;\u200b-5 -6]",
        r"\begin{bmatrix} 0 & 4 \\ -5 & -6 \\ \end{bmatrix}", "\\begin{pmatrix}\n0 &\n 4 \\\\\n1 -6 & -6\\end{pmatrix}",
        r"$\mathbf{A}=\left[\begin{array}{cc}0&-5\\[2pt] \frac{8}{2} & -6\end{array}\right]^{\top}$",
        "-[0 -4; 5 6]", "1/2 [0 8; -10 -12]", "[0 8; -10 -12]/2", "[[0; -5] [4; -6]]", "[zeros(1) 4*eye(1); -5 -6]",
        "[1 4; -5 -5] - eye(2)", [[0, 4.0], ["-5", "-2 * 3"]], ["0 4", "-5 -6"], ["[0, 4]", "[-5, -6]"],
    ],
)  # fmt: skip
def test_one_matrix_in_every_spelling(typed):
    assert entries(typed) == [[0, 4], [-5, -6]]


@pytest.mark.parametrize(
    ("typed", "size", "rows"),
    [
        ("eye(2)", {}, [[1, 0], [0, 1]]),
        ("zeros(2, 1)", {}, [[0], [0]]),
        ("ones(1,2)", {}, [[1, 1]]),
        ("diag([1 -2])", {}, [[1, 0], [0, -2]]),
        ("diag(1, -2)", {}, [[1, 0], [0, -2]]),
        ("blkdiag([1 2], 3)", {}, [[1, 2, 0], [0, 0, 3]]),
        ("I", {"rows": 2, "columns": 2}, [[1, 0], [0, 1]]),
        ("3I", {"rows": 2, "columns": 2}, [[3, 0], [0, 3]]),
        (0, {"rows": 2, "columns": 3}, [[0, 0, 0], [0, 0, 0]]),
        ([0, 1], {"rows": 2}, [[0], [1]]),
        ("1 -1", {"rows": 2}, [[1], [-1]]),
        ("[0 1]", {"rows": 1}, [[0, 1]]),
        ("[1; 0]", {"columns": 2}, [[1, 0]]),
        ("[0 1]T", {}, [[0], [1]]),
        ("(0 1)ᵀ", {}, [[0], [1]]),
    ],
)
def test_shapes(typed, size, rows):
    assert entries(typed, **size) == rows


def test_spaces_in_a_matrix_of_functions():
    def read(text):
        return Problem({"u": text}).typed_matrix("u", variables="t")

    assert read("[e^(-t) sin(t), 1]") == read([["exp(-t)*sin(t)", "1"]])
    assert read("[e^(-t) sin(t)]") == read([["exp(-t)", "sin(t)"]])
    assert read("e^(-t) sin(t); 1") == read([["exp(-t)*sin(t)"], ["1"]])


@pytest.mark.parametrize(
    ("typed", "size", "cause"),
    [
        ("[1 2; 3]", {}, "row 2 has 1 entry, but row 1 has 2"),
        ("[1 -2; 3]", {}, "row 2"),
        ([[1, 2], [3]], {}, "row 2"),
        ("[0;1;1]", {"rows": 2}, "M must have 2 rows, but it has 3 rows"),
        ("1", {"rows": 2, "columns": 2}, "must have 2 rows and 2 columns"),
        ("[0,5 1,5; 2 3]", {}, "decimal comma"),
        ("[1,,2]", {}, "out of place"),
        ("[]", {}, "empty"),
        ([], {}, "empty"),
        ("[1 2]/[1 3]", {}, "divide by a matrix"),
        ("[1 2]*[3; 4]", {}, "product"),
        ("diag([1 1], 1)", {}, "not supported"),
        ("[sqrt(-1)]", {}, "real"),
        ({"a": 1}, {}, "not keys"),
    ],
)
def test_bad_matrices(typed, size, cause):
    with pytest.raises(InputError, match=cause):
        entries(typed, **size)


@pytest.mark.parametrize(
    "typed",
    [
        "-3, -1±j2", "[-3 -1+2i -1-2i]", "-3; -1 +- 2j", r"-3, -1 \pm 2\mathrm{j}", "{-3, -1 + 2 j, -1 - 2 j}",
        "s1 = -3 and s_{2,3} = -1 +/- j2", "－3、－1±2i", "[-3; (-2 ± 4j)/2]", ["-3", "-1+2*I", "-1-2*I"],
        [-3, -1 + 2j, -1 - 2j], [-3, "-1 ± j√4"],
    ],
)  # fmt: skip
def test_poles(typed):
    real, upper, lower = Problem({"poles": typed}).values("poles")
    assert (real.rational, (upper + lower).rational, (upper * lower).rational) == (-3, -2, 5)
    assert not upper.is_real


def test_an_inertia_among_the_poles_is_not_imaginary():
    assert Problem({"A": "[-b/I]", "poles": "-2/I"}).values("poles")[0].symbols == {"I"}


@pytest.mark.parametrize("typed", ["s^3 - 2s + 1", "[1 0 -2 1]", "1, 0, -2, 1", [1, 0, -2, 1], "s³ − 2 s + 1 = 0"])
def test_polynomials(typed):
    assert Problem({"p": typed}).polynomial("p") == Problem({"p": "s^3-2*s+1"}).expression("p", "s")


def test_a_row_of_coefficient_lists_stays_a_row():
    typed = Problem({"G": [["[1]/[1 2]", "3"]], "H": "[1/(s+2) 3]"})
    assert typed.matrix("G", variables="s") == typed.matrix("H", variables="s")


@pytest.mark.parametrize("typed", ["-a ± b i", "[-a ± b j]", "-a + b i, -a - b i"])
def test_a_space_before_the_imaginary_unit_does_not_start_another_pole(typed):
    assert Problem({"poles": typed}).values("poles") == Problem({"poles": "-a ± b*i"}).values("poles")


@pytest.mark.parametrize(
    ("printed", "typed", "time"),
    [
        ("DiracDelta(t, 1)", "delta'(t)", "t"),
        ("Heaviside(k - 2, 1)", "step(k - 2)", "k"),
        ("KroneckerDelta(k - 1, 0)", "delta(k - 1)", "k"),
    ],
)
def test_the_signals_of_the_json_can_be_typed_back(printed, typed, time):
    first, second = (Problem({"u": text}).expression("u", [time]) for text in (printed, typed))
    assert first == second
