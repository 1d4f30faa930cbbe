import re
import shutil
import subprocess

import pytest

from symctrl.render.typeset.measure import width


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_widths_are_those_of_pdflatex(formulas, tmp_path):
    boxes = "\n".join(rf"\setbox0\hbox{{$\displaystyle {tex}$}}\typeout{{width=\the\wd0}}" for tex in formulas)
    preamble = r"\documentclass[11pt]{article}\usepackage{amsmath,amssymb}\newcommand\lt{<}"
    (tmp_path / "widths.tex").write_text(rf"{preamble}\begin{{document}}{boxes}\end{{document}}")
    log = subprocess.run(["pdflatex", "-halt-on-error", "widths"], cwd=tmp_path, capture_output=True, check=True).stdout
    true_widths = [float(points) / 10.95 for points in re.findall(rb"width=([\d.]+)pt", log)]
    ratios = [round(width(tex) / true, 3) for tex, true in zip(formulas, true_widths, strict=True)]
    assert all(0.995 <= ratio <= 1.05 for ratio in ratios), str(ratios)
