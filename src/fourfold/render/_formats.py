"""The formats that a document can be written in. `report`, `save` and the commands all read this one list."""

import re
from collections.abc import Callable, Collection, Mapping
from importlib import import_module
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

from fourfold._errors import InputError, did_you_mean

if TYPE_CHECKING:
    from fourfold.results import Subjects
    from fourfold.tables import Document


class RenderJob(NamedTuple):
    """What a format is given. `evidence` maps `function:method` to its requirement and its evidence."""

    document: "Document"
    templates: Path | None = None
    evidence: Mapping[str, Mapping[str, Any]] = MappingProxyType({})
    alone: bool = False  # the document's one output is wanted as one file, outside a report
    subjects: "Subjects | None" = None  # those behind each count, where they are to be shown
    reporting_event: Callable[[], Mapping[str, Any]] | None = None  # a study's run, in the terms of CDISC's standard


class OutputFormat(NamedTuple):
    """`renderer` is `module:function`, imported on first use. It takes a `RenderJob`, and returns files by name."""

    name: str
    suffixes: tuple[str, ...]
    renderer: str
    default: bool = False

    def files(self, job: RenderJob) -> dict[str, bytes]:
        module, function = self.renderer.split(":")
        files: dict[str, bytes] = getattr(import_module(f"fourfold.render.{module}"), function)(job)
        return files

    def writes(self, file: str) -> bool:
        """Whether a file of an output folder, such as `rtf/demog.rtf` or `report.rtf`, is of this format."""
        return re.split(r"[/.]", file)[0] == self.name or file in [f"report{suffix}" for suffix in self.suffixes]

    def file(self, job: RenderJob) -> bytes:
        (content,) = self.files(job._replace(alone=True)).values()
        return content


FORMATS = {
    each.name: each
    for each in (
        OutputFormat("html", (".html", ".htm"), "html._document:html_files", default=True),
        OutputFormat("xlsx", (".xlsx",), "xlsx._document:xlsx_files", default=True),
        OutputFormat("rtf", (".rtf",), "rtf._document:rtf_files", default=True),
        OutputFormat("pdf", (".pdf",), "pdf._document:pdf_files"),
        OutputFormat("docx", (".docx",), "docx._document:docx_files"),
        OutputFormat("docx-in-text", (), "docx._document:in_text_files"),
        OutputFormat("ars", (), "_ars:ars_files"),
    )
}
DEFAULT_FORMATS = tuple(name for name, each in FORMATS.items() if each.default)
SUFFIXES = tuple(each.suffixes[0] for each in FORMATS.values() if each.suffixes)


def formats_named(names: Collection[str]) -> list[OutputFormat]:
    wanted = [names] if isinstance(names, str) else list(dict.fromkeys(names))
    for name in wanted:
        if name not in FORMATS:
            hint = did_you_mean(str(name), FORMATS)
            raise InputError(f"formats has {name!r}, which is not a format.{hint} Choose from {', '.join(FORMATS)}.")
    return [FORMATS[name] for name in wanted]


def format_of(path: Path) -> OutputFormat:
    for each in FORMATS.values():
        if path.suffix.lower() in each.suffixes:
            return each
    raise InputError(f"Cannot tell the format of {path}. End its name with one of: {', '.join(SUFFIXES)}.")
