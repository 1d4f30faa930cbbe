"""Finding templates. A macro is compiled when first called, and a user's folder can replace any one of them."""

from __future__ import annotations

import re
import shutil
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from importlib import resources
from pathlib import Path
from traceback import walk_tb
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import SandboxedEnvironment

from symctrl.errors import InputError, SymctrlError

_MARKS = re.compile(r"\{#.*?#\}|\{%[-+]?\s*(?:macro\s+(\w+)\s*\(([^)]*)|(endmacro)\s*[-+]?%\})", re.DOTALL)
_COMMENT = re.compile(r"\{#.*?#\}", re.DOTALL)


@dataclass(frozen=True)
class _Macro:
    path: Path
    shared: str
    """The imports and settings of its file."""
    source: str
    """With those, and on the lines that it has in the file."""


class Library:
    def __init__(self, folders: tuple[Path, ...]) -> None:
        self.folders = folders
        self._files: dict[str, dict[str, _Macro]] = {}
        self._compiled: dict[tuple[str, str], Callable[..., str]] = {}

    @cached_property
    def skins(self) -> Environment:
        """For templates that write a format's own syntax."""
        return self._environment(FileSystemLoader(self.folders))

    @cached_property
    def wording(self) -> Environment:
        """For templates that write the markup of docs/templates.md."""
        from symctrl.render import vocabulary

        # Autoescape is on only to tell a macro's output, which is markup, from a string, which is text.
        environment = self._environment(_CompletingLoader(self), autoescape=True, finalize=vocabulary.finalize)
        environment.globals["packaged_macro"] = lambda file, name: partial(self.call, file, name)
        environment.filters.update(vocabulary.FILTERS)
        environment.globals.update(vocabulary.GLOBALS)
        return environment

    @cached_property
    def step_files(self) -> dict[str, str]:
        """The file that holds each step's macro."""
        found: dict[str, str] = {}
        for folder in self.folders:
            for path in sorted((folder / "steps").glob("*.jinja")):
                text = _read(path)
                for name in re.findall(r"macro\s+(\w+)\s*\(\s*step\s*[,)]", _COMMENT.sub("", text)):
                    found.setdefault(name, f"steps/{path.name}")
        return found

    def has(self, file: str, name: str) -> bool:
        return name in self.macros(file)

    def call(self, file: str, name: str, /, *arguments: object, **keywords: object) -> str:
        macro = self.macros(file).get(name)
        if macro is None:
            raise InputError(f"the template {file} has no macro {name}")
        try:
            if (file, name) not in self._compiled:
                self._compiled[file, name] = self._compile(file, name, macro)
            return self._compiled[file, name](*arguments, **keywords)
        except SymctrlError:
            raise
        except Exception as error:  # a template can fail in any way that Python can
            raise InputError(f"{macro.path}{_line(error)}, macro {name}: {error}") from error

    def _environment(self, loader: FileSystemLoader, **settings: Any) -> Environment:
        # The packaged templates are trusted and do not change. The sandbox and the look for edits slow every call.
        from_user = self.folders != (packaged(),)
        return (SandboxedEnvironment if from_user else Environment)(
            loader=loader,
            auto_reload=from_user,
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            **settings,
        )

    def macros(self, file: str) -> dict[str, _Macro]:
        if file not in self._files:
            paths = [folder / file for folder in reversed(self.folders) if (folder / file).is_file()]
            self._files[file] = dict(macro for path in paths for macro in _split(path))
        return self._files[file]

    def _compile(self, file: str, name: str, macro: _Macro) -> Callable[..., str]:
        environment = self.skins if file.startswith("skins/") else self.wording
        siblings = {other: partial(self.call, file, other) for other in self.macros(file)}
        compiled: Callable[..., str] = getattr(environment.from_string(macro.source, siblings).module, name)
        return compiled


class _CompletingLoader(FileSystemLoader):
    """For imports. A packaged macro is compiled only when called, and fills in where a user's file lacks it."""

    def __init__(self, library: Library) -> None:
        super().__init__(library.folders)
        self._library = library

    def get_source(self, environment: Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        source, path, is_current = super().get_source(environment, template)
        original = packaged() / template
        macros = {name: each for name, each in self._library.macros(template).items() if each.path == original}
        if macros and original.samefile(path):
            source = next(iter(macros.values())).shared
        source += "".join(f"{{% set {name} = packaged_macro({template!r}, {name!r}) %}}" for name in macros)
        return source, path, is_current


def library(templates: Path | None) -> Library:
    """The packaged templates, under those of the user's folder. An edit there takes effect at once."""
    if templates is None:
        return _library(None, ())
    folder = Path(templates)
    if not folder.is_dir():
        raise InputError(f"the templates folder {folder} does not exist")
    stamps = tuple((path, path.stat().st_mtime_ns) for path in sorted(folder.rglob("*.jinja")) if path.is_file())
    return _library(folder.resolve(), stamps)


@lru_cache(maxsize=4)
def _library(folder: Path | None, stamps: object) -> Library:
    return Library((folder, packaged()) if folder else (packaged(),))


def packaged() -> Path:
    return Path(str(resources.files("symctrl.templates")))


def copy_out(destination: Path) -> list[Path]:
    sources = [path for path in sorted(packaged().rglob("*.*")) if path.suffix not in (".py", ".pyc")]
    targets = [destination / path.relative_to(packaged()) for path in sources]
    for source, target in zip(sources, targets):
        if target.exists() and (not target.is_file() or target.read_bytes() != source.read_bytes()):
            raise InputError(f"{target} already exists and differs from the default, so nothing was copied")
    try:
        for source, target in zip(sources, targets):
            target.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, target)
    except OSError as error:
        raise InputError(f"cannot write the templates to {destination}: {error.strerror}") from error
    return targets


def _read(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except (OSError, UnicodeDecodeError) as error:
        raise InputError(f"cannot read the template {path}: {error}") from error


def _split(path: Path) -> Iterator[tuple[str, _Macro]]:
    text = _read(path)
    spans: list[tuple[re.Match[str], int]] = []
    opened: list[re.Match[str]] = []
    for mark in _MARKS.finditer(text):
        if mark[1]:
            opened.append(mark)
        elif mark[3] and opened:
            start = opened.pop()
            if not opened:
                spans.append((start, mark.end()))
    if opened:
        raise InputError(f"{path}: the macro {opened[0][1]} has no endmacro")
    gaps = zip([0, *(end for _, end in spans)], [*(start.start() for start, _ in spans), len(text)])
    shared = " ".join(_COMMENT.sub("", text[start:end]).strip() for start, end in gaps).strip()
    for start, end in spans:
        padding = "\n" * (text.count("\n", 0, start.start()) - shared.count("\n"))
        source = f"{shared}{{#{padding}#}}{text[start.start() : end]}"
        yield start[1], _Macro(path, shared, source)


def _line(error: Exception) -> str:
    if isinstance(error, TemplateSyntaxError):
        return f", line {error.lineno}"
    for frame, line in walk_tb(error.__traceback__):
        if template := frame.f_globals.get("__jinja_template__"):
            return f", line {template.get_corresponding_lineno(line)}"
    return ""
