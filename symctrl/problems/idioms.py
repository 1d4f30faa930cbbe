"""What people write around a value: labels, the layout of a program's output, words for signals, repeated poles."""

from __future__ import annotations

import re

from symctrl.problems.spelling import NAME, Spelling

_SIGNAL_WORDS = {"阶跃": "step", "脉冲": "impulse", "冲激": "impulse", "斜坡": "ramp"}
_MULTIPLICITIES = {"double": 2, "twice": 2, "repeated": 2, "triple": 3, "二重": 2, "三重": 3}
_POLE_LABEL = r"(?<![\w.])(?:[spzλμ]|lambda)(?:_?\{?\d(?:, ?_?\d){0,3}\}?)?(?:\^?\*|\^\{\*\})? ?="


def drop_label(spelling: Spelling) -> None:
    """Remove a leading `A =` or `G(s) =`, or the labels of `x1(0) = 1, x2(0) = 0` if they are in order."""
    if "=" not in spelling.text:
        return
    component = r"\bx_?\{?(\d+)\}?(?:\(0\))? ?="
    numbers = [int(number) for number in re.findall(component, spelling.text)]
    if numbers[1:] and numbers == list(range(1, len(numbers) + 1)):
        spelling.replace(component, "")
    spelling.replace(r"\A\s*num\s*=([^=]*[])\d])[,;\s]++den\s*=([^=]*[])\d])", lambda m: f"tf({m[1]},{m[2]})")
    spelling.replace(rf"\A\s*(?:>> *)?{NAME}(?: ?\((?:[a-z]|0(?:[\^_]?\{{?-\}}?)?|t_?0)\))?\s*:?=(?!=)", "")
    spelling.replace(r"\A\s*(?:[A-Z]\([sz]\) ?/ ?[A-Z]\([sz]\)|\\frac(?:\{[A-Z]\([sz]\)\}){2})\s*=", "")


def undo_printing(spelling: Spelling) -> None:
    """The headings, scale factors and fraction bars that MATLAB prints, and the bars around a table."""
    if spelling.text.lstrip().startswith("[["):
        spelling.replace(r"(?<=\])(?=\[)", ",")
    lines = [line.split() for line in spelling.text.splitlines() if line.strip()]
    if len(lines) < 2:
        return
    heading, *rows = lines
    if re.fullmatch(rf"{len(rows)}\*\d+", heading[0]) and "×" in spelling.typed and heading[1:] in ([], ["double"]):
        spelling.replace(r"\A\s*.*", "")
    labelled = all(re.fullmatch(r"[xuy]\d+", word) for word in (*heading, *(row[0] for row in rows)))
    if labelled and all(len(row) == len(heading) + 1 for row in rows):
        spelling.replace(r"(?m)\A\s*.*|^[ \t]*[xy]\d+", "")
    if all(line[0][0] == line[-1][-1] == "|" for line in lines) and not re.search("[A-Za-z]", spelling.text):
        spelling.replace(r"(?m)^[-|: ]+$|\|", " ")
    spelling.replace(r"\A\s*([\d.]+e[+-]\d+) \*[ \t]*\n([^][]*)\Z", lambda m: f"{m[1]}*[{m[2]}]")
    spelling.replace(r"(?m)^(?:Continuous-time|Model Properties).*", "")
    spelling.replace(r"\A\s*(\S.*)\n[ \t]*-{3,}[ \t]*\n(.+)\s*\Z", lambda m: f"({m[1]})/({m[2]})")


def use_signal_words(spelling: Spelling, time: str) -> None:
    """`unit step input`, `u[k - 2]`, or `e^-t for t >= 0`, since every signal starts at 0."""
    spelling.replace(rf"(?:单位)?({'|'.join(_SIGNAL_WORDS)})(?:函数|信号|输入)?", lambda m: _SIGNAL_WORDS[m[1]])
    spelling.replace(r"(?i)\b(?:(?:an?|the) )?unit[ _-]?(?=step|impulse|ramp)", "")
    spelling.replace(r"(?i)(step|impulse|ramp)[ _-](?:function|input|signal|sequence)", lambda m: m[1])
    spelling.replace(rf"(?<=[^\s,;])[,; ]*+(?:(?<=[,; ])(?:for )?{time} ?>=? ?0|\({time} ?>=? ?0\))\s*\Z", "")
    spelling.replace(r"\A\s*(?:δ|delta)\s*\Z", "impulse")
    spelling.replace(r"(?i)\A\s*zero(?: input)?\s*\Z", "0")
    spelling.replace(r"(?i)(heaviside\([^(),]*), ?(?:0|1|1/2|0\.5)\)", lambda m: m[1] + ")")  # its value at the jump
    spelling.replace(r"\bu_\{?-1\}?(?=\()|\bus(?=\()", "u")
    spelling.replace(rf"(?<=[1uδa])\[({time}(?: ?[-+] ?\w+)?)\]", lambda m: f"({m[1]})")


def use_pole_notation(spelling: Spelling) -> None:
    """Allow `s1 = s2 = -1 and s_{3,4} = -2 +- j3`, or `-1 (double)`."""
    spelling.replace(r"\+-", "±")
    spelling.replace(rf"((?:{_POLE_LABEL} *){{1,20}})([^,;\n=±∓]*)(?=[,;\n]|\Z)", _once_for_each_label)
    spelling.replace(_POLE_LABEL, "")
    spelling.replace(
        rf"(?<![^,;\n\[{{])([^,;\n\[{{]+?) ?\((?:({'|'.join(_MULTIPLICITIES)})(?: pole| root|根)?|[x*] ?([2-9]))\)",
        lambda m: ",".join([m[1]] * (_MULTIPLICITIES[m[2]] if m[2] else int(m[3]))) if _is_one_pole(m[1]) else m[0],
    )
    spelling.replace(r"((?:± ?|[-+] )[\d.]+) (?=[ij](?:[,;)\]}\n]|\Z))", lambda m: m[1])
    spelling.replace(r"(?<![A-Za-z_])[ij](?=\.?[0-9])", lambda m: m[0] + "*")


def use_comparisons(spelling: Spelling) -> None:
    """Allow `a in (0, 1] && b <> 2`."""
    if either := re.search(r"\bor\b|\|\|(?= )", spelling.text):
        raise spelling.fault("all assumptions hold together; make a problem of each alternative", either.start())
    spelling.replace("&&?", ",")
    spelling.replace("<>", "!=")
    spelling.replace(
        rf"({NAME}) ?(?:∈| in ) ?([(\[])([^,]+),([^,]+)([)\]])",
        lambda m: f"{m[3]}{'<=' if m[2] == '[' else '<'}{m[1]}{'<=' if m[5] == ']' else '<'}{m[4]}",
    )


def _once_for_each_label(match: re.Match[str]) -> str:
    return ",".join([match[2]] * (match[1].count("=") + match[1].count(",")))


def _is_one_pole(text: str) -> bool:
    return not re.search(r"[\w)] +(?:[-+][\w(]|[\d(])", text)
