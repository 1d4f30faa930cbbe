r"""A sheet as it is to be read, in no particular format. Every word is in place and every formula fits the page.

Text is plain, and each format escapes it. Mathematics is LaTeX, from a subset that `typeset.parse` reads:

    letters, digits, + - = < > ( ) [ ] | , . : ; ! / ' * ^ _ { }, Greek letters
    \frac \tfrac \dfrac \sqrt \binom \bar \tilde \hat \dot \ddot \mathbf \boldsymbol \mathrm \mathcal \text \boxed
    \sin \cos \tan \sinh \cosh \ln \det \lim \int \sum \prod \partial \infty \cdot \times \pm \cdots \dots \vdots \ddots
    \ne \le \ge \approx \to \leftarrow \leftrightarrow \Rightarrow \xrightarrow{..} \substack{.. \\ ..}
    \left \right \bigl \bigr \Bigl \Bigr, before ( ) [ ] | . \lbrace \rbrace
    \, \; \quad \qquad \displaystyle
    bmatrix, vmatrix, cases, aligned, gathered and array (columns l, c, r and |), with rows ended by \\ or \\[4pt]
"""

from __future__ import annotations

from typing import Literal, TypeAlias

from symctrl.algebra.immutable import immutable
from symctrl.trace.figures import Figure


@immutable
class Text:
    text: str


@immutable
class Math:
    tex: str


@immutable
class Strong:
    runs: tuple[Text | Math, ...]


Run: TypeAlias = Text | Math | Strong
Runs: TypeAlias = tuple[Run, ...]


@immutable
class Paragraph:
    runs: Runs


@immutable
class Display:
    """Displayed mathematics. A page may break between its rows, unless it is boxed.

    Either every row has one cell, and is centred, or every row has two, which meet at a common point.
    """

    rows: tuple[tuple[str, ...], ...]
    boxed: bool = False

    @property
    def aligned(self) -> bool:
        return len(self.rows[0]) == 2

    @property
    def gap(self) -> int:
        """Extra space between the rows, in points."""
        return 6 if any(r"\begin" in cell for row in self.rows for cell in row) else 3

    @property
    def tex(self) -> str:
        """The rows as one formula, without the box."""
        if len(self.rows) == 1:
            return " ".join(self.rows[0])
        environment = "aligned" if self.aligned else "gathered"
        body = rf" \\[{self.gap}pt] ".join(" &".join(row) for row in self.rows)
        return rf"\begin{{{environment}}} {body} \end{{{environment}}}"


@immutable
class Table:
    rows: tuple[tuple[Runs, ...], ...]
    header: tuple[Runs, ...] = ()


@immutable
class Picture:
    """A figure. `name` is unique in the document and safe as the stem of a file name."""

    figure: Figure
    name: str
    description: str


@immutable
class Working:
    """A derivation on the side. Where it can fold, it does so under `label`; on paper the label is not shown."""

    label: str
    blocks: tuple[Block, ...]


@immutable
class Section:
    """A heading and what stands under it. A method or a case holds steps."""

    kind: Literal["method", "case", "step"]
    title: Runs
    blocks: tuple[Block, ...]


@immutable
class Answer:
    """`title` is printed in bold on a line of its own."""

    title: Runs
    blocks: tuple[Block, ...]


@immutable
class AnswerSpace:
    """Blank room on a worksheet."""

    centimetres: float


@immutable
class PageBreak:
    pass


Block: TypeAlias = Paragraph | Display | Table | Picture | Working | Section | Answer | AnswerSpace | PageBreak


@immutable
class Problem:
    """A problem, or a part of one: its heading, then `question`, then `solution`, then its parts.

    `title` is the whole heading, such as "Problem 2 (10 points)". `label` ("2", or "a" for a part) and `points`
    are there for formats that write their own.
    """

    title: Runs
    label: str
    points: str = ""
    question: tuple[Block, ...] = ()
    solution: tuple[Block, ...] = ()
    parts: tuple[Problem, ...] = ()


@immutable
class Document:
    problems: tuple[Problem, ...]
    title: Runs = ()
    course: Runs = ()
    author: Runs = ()
    date: Runs = ()


def plain(runs: Runs) -> str:
    """The runs as bare text, for a window title or the like."""
    return "".join(
        plain(run.runs) if isinstance(run, Strong) else run.text if isinstance(run, Text) else run.tex for run in runs
    )
