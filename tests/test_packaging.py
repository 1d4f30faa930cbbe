"""A built wheel is whole, and runs away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

from kit import ROOT


def test_the_wheel_holds_every_module_and_template_and_runs(tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for folder in ("symctrl", "templates"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    files = {path.relative_to(source).as_posix() for path in source.rglob("*") if path.is_file()}
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(installed)
        assert {name if name.startswith("symctrl/") else f"symctrl/{name}" for name in files} <= set(wheel.namelist())

    script = "import symctrl, symctrl.templates as t; print(t.__file__, symctrl.expm('[0 1; 0 0]').render('latex'))"
    environment = os.environ | {"PYTHONPATH": str(installed), "PYTHONUTF8": "1"}
    output = subprocess.check_output([sys.executable, "-c", script], cwd=installed, env=environment, encoding="utf-8")
    assert output.startswith(str(installed)) and r"\boxed" in output
