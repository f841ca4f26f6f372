"""Prints RTF and Word files with LibreOffice, and checks that each page stands alone."""

import re
import subprocess


def printed(files, folder, suffix=".rtf"):
    """The text of each page of each file, with no white space. All go through one call of LibreOffice."""
    paths = {name: folder / f"{place}{suffix}" for place, name in enumerate(files)}
    for name, path in paths.items():
        path.write_bytes(files[name])
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", folder, *paths.values()]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return {name: _pages(path.with_suffix(".pdf")) for name, path in paths.items()}


def _pages(pdf):
    text = subprocess.run(["pdftotext", "-raw", "-enc", "UTF-8", pdf, "-"], check=True, capture_output=True).stdout
    return [squeezed(page) for page in text.decode().split("\f")[:-1]]


def squeezed(text):
    return "".join(text.split())


def check_output(printed, pages):
    """Every page has its header, number, titles, column headers, rows and footnotes, and every row is somewhere."""
    table, figure, *_ = *printed, None
    rows = [page for page in pages if not (figure and squeezed(figure.titles[0]) in page)]
    assert rows == pages[: len(rows)]
    assert (len(rows) < len(pages)) == bool(figure)
    for number, page in enumerate(pages, 1):
        shown = table if number <= len(rows) else figure
        assert f"Page{number}of{len(pages)}" in page, (table.name, number)
        for text in (table.page_header, *shown.titles, *shown.footnotes):
            assert squeezed(text) in page, (table.name, number, text)
    headings = [squeezed("".join(column.lines)) for column in table.columns]
    labels = {squeezed(row.label) for row in table.rows} or {squeezed(table.empty_text)}
    for number, page in enumerate(rows, 1):
        assert squeezed("".join(table.stub)) in page, (table.name, number)
        assert any(heading in page for heading in headings), (table.name, number)
        assert any(label in page for label in labels), (table.name, number)
    everything = "".join(rows)
    cells = {squeezed(cell.text) for row in table.rows for cell in row.cells}
    assert not [text for text in (*headings, *labels, *cells) if text not in everything], table.name


def check_report(document, pages):
    """The contents lead to each output and figure, and each output is numbered from 1."""
    starts = [place for place, page in enumerate(pages) if "Page1of" in page]
    assert len(starts) == len(document.tables) + 1
    contents = "".join(pages[: starts[1]])
    for printed, start, stop in zip(document.by_name().values(), starts[1:], [*starts[2:], len(pages)], strict=True):
        check_output(printed, pages[start:stop])
        for number, *_ in (each.titles for each in printed):
            first = next(place for place in range(start, stop) if squeezed(number) in pages[place])
            assert re.search(rf"{re.escape(squeezed(number))}.*?\.{{3,}}(\d+)", contents)[1] == str(first + 1), number
