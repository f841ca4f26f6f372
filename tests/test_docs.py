"""The manual's examples run, its links lead somewhere, and it builds into a site."""

import doctest
import inspect
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from support.examples import has_tables, with_current_tables

import fourfold
from fourfold.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def examples(page):
    """Code to run, and the files that it needs, whose fences say `file=NAME`."""
    blocks = BLOCK.findall(page.read_text("utf-8"))
    return [(kind, code) for kind, code in blocks if kind in ("python", "console") or " file=" in kind]


def run_command(command, shown):
    """The lines shown under a command must be among those that it prints. `# exits N` gives its status."""
    status = re.search(r"# exits (\d)", command)
    result = CliRunner().invoke(main, shlex.split(command, comments=True)[1:], catch_exceptions=False)
    assert result.exit_code == (int(status[1]) if status else 0), f"{command}\n{result.output}"
    printed = " ".join(result.output.replace("\\", "/").split())
    assert [line for line in shown if " ".join(line.removesuffix("...").split()) not in printed] == []


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    fourfold.init("example")
    names = {}
    for kind, code in examples(page):
        if " file=" in kind:
            Path(kind.partition(" file=")[2]).write_text(code, "utf-8")
            continue
        if kind == "python":
            exec(compile(code, page.name, "exec"), names)
            continue
        for entry in re.split(r"^\$ ", code.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
            command, *shown = entry.splitlines()
            if command.startswith("fourfold "):
                run_command(command, shown)


@pytest.mark.parametrize("page", [p for p in PAGES if has_tables(p.read_text("utf-8"))], ids=lambda page: page.name)
def test_the_printed_tables_are_current(page, request):
    """`pytest --force-regen` writes them again."""
    kept = page.read_text("utf-8")
    current = with_current_tables(kept)
    if request.config.getoption("force_regen"):
        page.write_bytes(current.encode())
    assert kept == current


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    def leads(link):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not anchor or not target.is_file():
            return target.exists()
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
        return anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]

    text = re.sub(r"`[^`\n]*`", "", BLOCK.sub("", page.read_text("utf-8")))
    assert [link for link in re.findall(r"\]\(([^):\s]+)\)", text) if not leads(link)] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


FUNCTIONS = [name for name in fourfold.__all__ if inspect.isfunction(getattr(fourfold, name))]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_help_gives_every_parameter_the_result_and_an_example(name):
    function = getattr(fourfold, name)
    text = inspect.getdoc(function)
    _, parameters, result = re.split(r"^(?:Parameters|Returns|Result)\b", text, flags=re.MULTILINE)
    described = {each for line in parameters.splitlines() for each in re.split(" ?:", line)[0].split(", ")}
    assert inspect.signature(function).parameters.keys() - described <= ({"method"} if "\nMethods:" in text else set())
    assert "\n>>> " in result


@pytest.mark.parametrize("name", sorted(set(FUNCTIONS) - {method.function for method in fourfold.methods()}))
def test_the_example_in_the_help_is_true(name, tmp_path, monkeypatch):
    """The methods' examples are run with their own tests."""
    monkeypatch.chdir(tmp_path)
    example = doctest.DocTestParser().get_doctest(getattr(fourfold, name).__doc__, {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(example)
    assert (failed, attempted > 0) == (0, True)


def test_the_site_builds_without_a_warning_and_needs_no_network(tmp_path):
    """Sphinx warns of a broken link, and of a page that the contents lack."""
    command = [sys.executable, "-m", "sphinx", "-W", "-q", "-c", "docs", ".", tmp_path]
    built = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert (built.returncode, built.stderr) == (0, "")
    reference = (tmp_path / "docs" / "reference.html").read_text("utf-8")
    assert [name for name in FUNCTIONS if f'id="fourfold.{name}"' not in reference] == []
    assert "docs/gallery" in (tmp_path / "searchindex.js").read_text("utf-8")
    outside = re.compile(r"""(<(script|link|img)\b[^>]*(src|href)=|url\(|@import )["']?(https?:)?//""")
    files = [*tmp_path.rglob("*.html"), *tmp_path.rglob("*.css")]
    assert [path.name for path in files if outside.search(path.read_text("utf-8"))] == []
