"""The sandboxed Jinja environment behind every output."""

import traceback
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
from jinja2.bccache import Bucket
from jinja2.sandbox import ImmutableSandboxedEnvironment

from fourfold._errors import InputError, did_you_mean
from fourfold._resources import bundled

# Braces are RTF's own syntax.
RTF_DELIMITERS: Mapping[str, Any] = {
    "variable_start_string": "<<",
    "variable_end_string": ">>",
    "block_start_string": "<%",
    "block_end_string": "%>",
    "comment_start_string": "<#",
    "comment_end_string": "#>",
}

# The QC and validation reports are records, and keep their own form.
_RESTYLED = ("wording/", "html/", "xlsx/", "rtf/", "pdf/", "docx/")


class _Compiled(jinja2.BytecodeCache):
    """Compiling takes longer than a small report. Jinja compiles again where a template's text has changed."""

    def __init__(self) -> None:
        self._kept: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._kept:
            bucket.bytecode_from_string(self._kept[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._kept[bucket.key] = bucket.bytecode_to_string()


_COMPILED: dict[tuple[object, ...], _Compiled] = defaultdict(_Compiled)  # by the options that shape the code


class Templates:
    """The bundled templates, any of which a file of the same name in `overrides` replaces.

    An override can extend the template that it replaces, as `default/NAME`.
    `options` go to Jinja: `autoescape=True` for HTML, `finalize` and `RTF_DELIMITERS` for RTF.
    """

    def __init__(
        self,
        overrides: Path | None = None,
        *,
        filters: Mapping[str, Callable[..., Any]] | None = None,
        **options: Any,
    ) -> None:
        default = jinja2.FileSystemLoader(bundled("templates"))
        loaders: list[jinja2.BaseLoader] = [default, jinja2.PrefixLoader({"default": default})]
        if overrides is not None:
            _check_overrides(overrides, default.list_templates())
            loaders.insert(0, _StyleLoader(overrides, encoding="utf-8-sig"))
        shaping = (*((key, getattr(each, "__code__", each)) for key, each in options.items()), *(filters or ()))
        self._environment = ImmutableSandboxedEnvironment(
            loader=jinja2.ChoiceLoader(loaders),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
            bytecode_cache=_COMPILED[shaping],
            optimized=False,  # folding constants takes longer than a template runs
            **options,
        )
        self._environment.filters.update(filters or {})

    def has(self, name: str) -> bool:
        """Whether a template of this name is bundled. A house style can only replace one that is."""
        return bundled("templates", name).is_file()

    def render(self, name: str, /, **variables: Any) -> str:
        with _blaming_the_template(name):
            return self._environment.get_template(name).render(variables)


def style_files(folder: Path) -> list[str]:
    """The files that a house style can use, by their relative POSIX names."""
    return [name for name in _files(folder) if _is_style_file(name)]


def _files(folder: Path) -> list[str]:
    return [path.relative_to(folder).as_posix() for path in sorted(folder.rglob("*")) if path.is_file()]


def _is_style_file(name: str) -> bool:
    return name.endswith(".j2") or Path(name).name.startswith("_")


class _StyleLoader(jinja2.FileSystemLoader):
    """Loads only `style_files`, so that the manifest has the checksum of all that shaped an output."""

    def get_source(self, environment: jinja2.Environment, template: str) -> tuple[str, str, Callable[[], bool]]:
        source = super().get_source(environment, template)
        if not _is_style_file(template):
            raise InputError(f"{template} is included, so begin its file name with an underscore.")
        return source


def _check_overrides(folder: Path, bundled_names: list[str]) -> None:
    """A misnamed override would be ignored, and the user would file the default style."""
    if not folder.is_dir():
        raise InputError(f"The templates folder {folder} does not exist. Check the path.")
    files, known = _files(folder), [name for name in bundled_names if name.startswith(_RESTYLED)]
    for template in (name for name in known if name not in files):
        if near := [name for name in files if f"{name}.".startswith(template.removesuffix("j2"))]:
            raise InputError(f"{folder / near[0]} replaces no template. Rename it {Path(template).name}.")
    names = [name for name in files if name.endswith(".j2")]
    if not set(names) & set(known):
        hint = did_you_mean(names[0], known) if names else ""
        raise InputError(
            f"No file in {folder} has the name of a template, so none would be used.{hint} "
            f"The templates are: {', '.join(known)}."
        )
    for name in names:
        if name in bundled_names and name not in known:
            raise InputError(f"{folder / name} would not be used: QC and validation reports take no style. Remove it.")
        if name not in known and not Path(name).name.startswith("_"):
            raise InputError(
                f"{folder / name} replaces no template.{did_you_mean(name, known)} "
                "Begin its name with an underscore if another template includes it."
            )


@contextmanager
def _blaming_the_template(name: str) -> Iterator[None]:
    try:
        yield
    except jinja2.TemplateSyntaxError as error:
        place = f"{error.filename or error.name or name}, line {error.lineno}"
        raise InputError(f"Template {place}: {error.message}") from None
    except UnicodeDecodeError:
        raise InputError(f"Template {name}, or one that it includes, is not UTF-8. Save it as UTF-8.") from None
    except Exception as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename.endswith(".j2")]
        if not frames:
            raise
        problem = f"there is no template {error}" if isinstance(error, jinja2.TemplateNotFound) else error
        raise InputError(f"Template {frames[-1].filename}, line {frames[-1].lineno}: {problem}") from None
