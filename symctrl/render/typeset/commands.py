"""Every LaTeX command that a formula may use. All of them exist in amsmath with amssymb, and in KaTeX."""

from symctrl.render.typeset.tree import Atom, Font, Kind, Mark, Operator, Style


def _pairs(listing: str) -> dict[str, str]:
    words = listing.split()
    return dict(zip(words[::2], words[1::2]))


def _atoms(listing: str, kind: Kind, font: Font = "upright") -> dict[str, Atom]:
    return {"\\" + name: Atom(sign, kind, font) for name, sign in _pairs(listing).items()}


_SMALL_GREEK = """
    alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι kappa κ lambda λ mu μ
    nu ν xi ξ pi π varpi ϖ rho ρ varrho ϱ sigma σ varsigma ς tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω
"""
_ORDINARY = """
    Gamma Γ Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Upsilon Υ Phi Φ Psi Ψ Omega Ω infty ∞ partial ∂ nabla ∇ ell ℓ
    hbar ℏ Re ℜ Im ℑ forall ∀ exists ∃ emptyset ∅ varnothing ∅ neg ¬ top ⊤ bot ⊥ angle ∠ prime ′ vdots ⋮ checkmark ✓
    square □ blacksquare ■ triangle △ vert | Vert ‖ | ‖ % % & & # # _ _ $ $
"""
_BINARY = """
    cdot ⋅ times × div ÷ pm ± mp ∓ ast ∗ star ⋆ circ ∘ bullet ∙ oplus ⊕ otimes ⊗ cup ∪ cap ∩ setminus ∖ wedge ∧ land ∧
    vee ∨ lor ∨ dagger †
"""
_RELATIONS = """
    lt < gt > le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ ll ≪ gg ≫ approx ≈ equiv ≡ sim ∼ simeq ≃ cong ≅ propto ∝ triangleq ≜
    succ ≻ prec ≺ succeq ⪰ preceq ⪯ in ∈ notin ∉ subset ⊂ subseteq ⊆ supset ⊃ supseteq ⊇ perp ⟂ parallel ∥ mid ∣
    to → rightarrow → leftarrow ← gets ← leftrightarrow ↔ Rightarrow ⇒ Leftarrow ⇐ Leftrightarrow ⇔ mapsto ↦
    longrightarrow ⟶ longleftarrow ⟵ longleftrightarrow ⟷ Longrightarrow ⟹ Longleftarrow ⟸ Longleftrightarrow ⟺
    implies ⟹ iff ⟺ uparrow ↑ downarrow ↓ therefore ∴
"""

SYMBOLS: dict[str, Atom] = {
    **_atoms(_SMALL_GREEK, "ord", "italic"),
    **_atoms(_ORDINARY, "ord"),
    **_atoms(_BINARY, "bin"),
    **_atoms(_RELATIONS, "rel"),
    **_atoms("lbrace { { { lbrack [ langle ⟨ lfloor ⌊ lceil ⌈ lvert | lVert ‖", "open"),
    **_atoms("rbrace } } } rbrack ] rangle ⟩ rfloor ⌋ rceil ⌉ rvert | rVert ‖", "close"),
    **_atoms("ldots … dots … dotsc … cdots ⋯ dotsb ⋯ ddots ⋱", "inner"),
    **_atoms("colon :", "punct"),
}
CHARACTERS: dict[str, Atom] = {
    **{sign: Atom(sign) for sign in "./|"},
    **{sign: Atom(sign, "rel") for sign in "=<>:"},
    **{sign: Atom(sign, "open") for sign in "(["},
    **{sign: Atom(sign, "close") for sign in ")]!?"},
    **{sign: Atom(sign, "punct") for sign in ",;"},
    "+": Atom("+", "bin"),
    "-": Atom("−", "bin"),
    "*": Atom("∗", "bin"),
}
NEGATED = _pairs("= ≠ ≡ ≢ ∈ ∉ < ≮ > ≯ ≈ ≉ ⊂ ⊄ ∼ ≁")
DELIMITERS = "()[]{}|‖⟨⟩⌊⌋⌈⌉/"

_FUNCTIONS = "sin cos tan cot sec csc sinh cosh tanh coth arcsin arccos arctan exp log ln lg arg deg dim ker"
OPERATORS: dict[str, Operator] = {
    **{"\\" + name: Operator(name) for name in _FUNCTIONS.split()},
    **{"\\" + name: Operator(name, limits=True) for name in ("lim", "max", "min", "sup", "inf", "det", "gcd")},
    r"\sum": Operator("∑", large=True, limits=True),
    r"\prod": Operator("∏", large=True, limits=True),
    r"\int": Operator("∫", large=True),
    r"\iint": Operator("∬", large=True),
    r"\oint": Operator("∮", large=True),
}
SPACES = {
    r"\,": 3 / 18, r"\thinspace": 3 / 18, r"\:": 4 / 18, r"\medspace": 4 / 18, r"\;": 5 / 18, r"\thickspace": 5 / 18,
    r"\!": -3 / 18, r"\negthinspace": -3 / 18, "\\ ": 1 / 3, "~": 1 / 3, r"\enspace": 0.5,
    r"\quad": 1.0, r"\qquad": 2.0,
}  # fmt: skip
FONTS: dict[str, Font] = {
    r"\mathrm": "upright", r"\mathsf": "upright", r"\mathit": "italic", r"\mathbf": "bold",
    r"\boldsymbol": "bold-italic", r"\mathcal": "script", r"\mathbb": "double-struck",
}  # fmt: skip
TEXT_FONTS: dict[str, Font] = {r"\text": "upright", r"\textrm": "upright", r"\textbf": "bold", r"\textit": "italic"}
ACCENTS: dict[str, Mark] = {
    r"\dot": "dot", r"\ddot": "ddot", r"\dddot": "dddot", r"\ddddot": "ddddot", r"\bar": "bar", r"\tilde": "tilde",
    r"\widetilde": "tilde", r"\hat": "hat", r"\widehat": "hat", r"\vec": "vec", r"\check": "check",
    r"\overline": "overline", r"\underline": "underline",
}  # fmt: skip
STYLES: dict[str, Style] = {r"\displaystyle": "display", r"\textstyle": "text", r"\scriptstyle": "script"}
FRACTIONS: dict[str, Style | None] = {
    r"\frac": None, r"\dfrac": "display", r"\tfrac": "text", r"\binom": None, r"\dbinom": "display", r"\tbinom": "text",
}  # fmt: skip
ARROWS = {r"\xrightarrow": "→", r"\xleftarrow": "←"}

_SIDES: dict[str, Kind] = {"": "ord", "l": "open", "r": "close", "m": "rel"}
BIG: dict[str, tuple[float, Kind]] = {
    f"\\{name}{side}": (height, kind)
    for name, height in (("big", 1.2), ("Big", 1.8), ("bigg", 2.4), ("Bigg", 3.0))
    for side, kind in _SIDES.items()
}
MATRIX_BRACKETS = {"bmatrix": "[]", "pmatrix": "()", "vmatrix": "||", "Vmatrix": "‖‖", "Bmatrix": "{}"}
ENVIRONMENTS = {"matrix", "array", "cases", "aligned", "gathered", *MATRIX_BRACKETS}

# What to write for a sign that was typed as itself. The first name listed for a sign wins.
SPELLINGS = {
    **{atom.text: name + " " for name, atom in reversed(SYMBOLS.items()) if not atom.text.isascii()},
    **_pairs(r"− - ′ ' ″ '' ° ^{\circ} ² ^{2} ³ ^{3}"),
    "·": r"\cdot ",
    "µ": r"\mu ",
}
