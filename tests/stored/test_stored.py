"""What format version 1 wrote must open in every later release. The stored file is never made again."""

import json
import lzma
from functools import cache
from pathlib import Path

import pytest
from kit import step_kinds

from symctrl.render import Options, render
from symctrl.trace.restoring import load


@cache
def saved():
    return lzma.decompress(Path(__file__).with_name("traces-v1.json.xz").read_bytes()).decode()


@pytest.mark.parametrize("detail", ["full", "brief"])
def test_a_saved_trace_still_renders(detail):
    page = render(load(saved()), "markdown", Options(detail=detail))
    problems = {entry["heading"]["number"] for entry in json.loads(saved())["solutions"]}
    assert page.count("\n## Problem") + page.startswith("## Problem") == len(problems)


def test_a_step_keeps_the_fields_that_user_templates_read():
    stored = {}

    def note(node):
        if "kind" in node and "role" in node:
            stored[node["kind"]] = node.keys() - {"kind", "role"}
        return node

    json.loads(saved(), object_hook=note)
    fields = {kind.kind: set(kind.__dataclass_fields__) for kind in step_kinds()}
    assert len(stored) > 200
    assert [kind for kind, names in stored.items() if not names <= fields.get(kind, set()) or kind not in fields] == []
