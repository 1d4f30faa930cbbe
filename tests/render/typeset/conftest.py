from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def formulas():
    """Between them, these use every kind of node."""
    return Path(__file__).with_name("formulas.txt").read_text(encoding="utf-8").splitlines()
