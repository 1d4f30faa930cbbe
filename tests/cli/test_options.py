import json

import pytest

from symctrl.cli import main


def answer(capsys, *arguments):
    assert main([*arguments, "--format", "JSON"]) == 0
    return json.loads(capsys.readouterr().out)["solutions"][0]["answer"]


@pytest.mark.parametrize("words", [["-A", "-a"], ["-a", "-a"], ["–A", "-a"], ["--a=-a"], ["-A=-a"]])
def test_spellings_of_an_option(capsys, words):
    assert answer(capsys, "expm", *words)["Phi"] == [["exp(-a*t)"]]


def test_equations_with_their_inputs(capsys):
    found = answer(capsys, "transfer-function", "--equations", "x' = -x + F; y = x", "--inputs", "F")
    assert found["G"] == [["1/(s + 1)"]]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["expm", "-A", "[0", "1;", "0", "0]"], "put each value in quotes"),
        (["expm", "-A", "1", "--metod", "series"], "did you mean '--method'"),
        (["expm", "-A", "1", "-B", "1"], "takes no option -B; it takes -A"),
        ([__file__], "did you mean 'symctrl solve "),
    ],
)
def test_a_stray_word_is_explained(capsys, words, message):
    assert main(words) == 2
    assert message in capsys.readouterr().err
