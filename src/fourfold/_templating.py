"""The sandboxed Jinja environment behind every output."""

import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import jinja2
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
            loaders.insert(0, jinja2.FileSystemLoader(overrides, encoding="utf-8-sig"))
        self._environment = ImmutableSandboxedEnvironment(
            loader=jinja2.ChoiceLoader(loaders),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
            auto_reload=False,
            **options,
        )
        self._environment.filters.update(filters or {})

    def render(self, name: str, /, **variables: Any) -> str:
        with _blaming_the_template(name):
            return self._environment.get_template(name).render(variables)


def _check_overrides(folder: Path, known: list[str]) -> None:
    """A misnamed override would be ignored, and the user would file the default style."""
    if not folder.is_dir():
        raise InputError(f"The templates folder {folder} does not exist. Check the path.")
    names = [path.relative_to(folder).as_posix() for path in sorted(folder.rglob("*.j2"))]
    if not set(names) & set(known):
        hint = did_you_mean(names[0], known) if names else ""
        raise InputError(
            f"No file in {folder} has the name of a template, so none would be used.{hint} "
            f"The templates are: {', '.join(known)}."
        )
    for name in names:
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
