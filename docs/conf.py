"""Builds the manual's site. Its source is the repository's root, so that links lead where they do in the repository."""

import re
from pathlib import Path

import fourfold

project = "fourfold"
release = fourfold.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc"]
root_doc = "docs/index"
include_patterns = ["README.md", "CHANGELOG.md", "docs", "docs/**", "reports", "reports/*.md"]
myst_heading_anchors = 4
smartquotes = False
default_role = "code"
highlight_language = "pycon"
suppress_warnings = ["misc.highlighting_failure"]  # a fragment need not be valid in its language
autodoc_typehints = "none"
add_module_names = False

html_theme = "furo"
html_title = f"fourfold {release}"
html_static_path = ["_static"]
html_css_files = ["manual.css"]
html_copy_source = False
html_show_copyright = False
html_show_search_summary = False  # a browser will not fetch them from files

HEADING = re.compile(r"^(Parameters|Returns|Result|Examples?|Methods|Notes|References)(?::|\n-+)$", re.MULTILINE)
ENTRY = re.compile(r"^([a-z][\w-]*(?:, [\w-]+)*): (.*(?:\n    .*)*)", re.MULTILINE)


def format_help(app, what, name, documented, options, lines):
    """Docstrings are plain text, for help(). This marks up their headings, and each line such as `level: The ...`."""
    text = HEADING.sub(r".. rubric:: \1\n", "\n".join(lines))
    paragraphs = [each if each.startswith(">>>") else ENTRY.sub(mark_entry, each) for each in text.split("\n\n")]
    lines[:] = "\n\n".join(paragraphs).split("\n")


def mark_entry(entry):
    return f"\n{entry[1]}\n    {entry[2]}\n"


def write_entrance(app, error):
    page = '<!doctype html><meta http-equiv="refresh" content="0; url=docs/index.html"><title>fourfold</title>\n'
    Path(app.outdir, "index.html").write_text(page, "utf-8")


def setup(app):
    app.connect("autodoc-process-docstring", format_help)
    app.connect("build-finished", write_entrance)
