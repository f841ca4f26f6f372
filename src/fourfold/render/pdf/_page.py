"""Draws the words and rules of one page, with the spacing that the RTF templates have."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from fourfold.render.paged._margins import PAGE_COUNT, PAGE_NUMBER, MarginLine
from fourfold.render.paged._pages import ENTRY_SPACE, ColumnGrid, ContentsBody, TableBody
from fourfold.render.pdf._canvas import PageCanvas
from fourfold.render.pdf._fonts import FIGURE_SPACE

_BLUE, _BLACK = "0 0 0.8 rg", "0 g"  # the FDA asks that links be blue


def draw_margin(canvas: PageCanvas, lines: Sequence[MarginLine], top: float, number: int, count: int) -> float:
    """The page header or footer. Returns where it ends."""
    for line in lines:
        own = PageCanvas(replace(canvas.sheet, size=line.size or canvas.sheet.size), canvas.fonts)
        own.operators = canvas.operators
        text = line.text.replace(PAGE_NUMBER, str(number)).replace(PAGE_COUNT, str(count))
        top = _margin_line(own, line, text.split("\t"), top)
    return top


def _margin_line(canvas: PageCanvas, line: MarginLine, pieces: list[str], top: float) -> float:
    """Where the words would reach a tab that follows them, they all run on as one paragraph."""
    whole, widths = canvas.sheet.text_width, [canvas.width(piece, bold=line.bold) for piece in pieces]
    starts, end = [0.0], widths[0]
    for width in widths[1:]:
        side, stop = next((tab for tab in line.tabs if tab[1] > end), ("left", end + 2 * canvas.sheet.character))
        starts.append(stop - width * {"left": 0, "center": 0.5, "right": 1}[side])
        end = starts[-1] + width if starts[-1] > end else float("inf")
    if len(pieces) == 1 or end > whole + 1:
        lines = canvas.lines("  ".join(pieces), whole, bold=line.bold)
        return canvas.write(lines, 0, whole, top, line.align, bold=line.bold)
    return max(canvas.write([piece], x, whole, top, bold=line.bold) for piece, x in zip(pieces, starts, strict=True))


def draw_titles(canvas: PageCanvas, titles: Sequence[str]) -> float:
    whole = canvas.sheet.text_width
    lines = [line for title in titles or [""] for line in canvas.lines(title, whole, bold=True)]
    return canvas.write(lines, 0, whole, canvas.sheet.top, "center", bold=True) + canvas.sheet.leading // 2


def draw_footnotes(canvas: PageCanvas, footnotes: Sequence[str], top: float) -> None:
    whole, hang = canvas.sheet.text_width, 2 * canvas.sheet.character
    top += canvas.sheet.leading // 4
    for footnote in footnotes:
        first, *others = canvas.lines(footnote, whole - hang)
        top = canvas.write(others, hang, whole, canvas.write([first], 0, whole, top))


def draw_table(canvas: PageCanvas, body: TableBody, top: float) -> float:
    """Returns where the table ends."""
    sheet, grid = canvas.sheet, body.grid
    pad, align = sheet.leading // 5, "center" if body.empty else "left"
    spans = list(zip([0, *grid.edges], grid.edges, strict=False))
    top = _draw_headings(canvas, grid, top) + pad
    for row in body.rows:
        top += int(sheet.leading * row.space)
        ends = []
        for (indent, text), (left, right), number in zip(grid.cells(row), spans, grid.numeric, strict=False):
            edge = right if row.cells else sheet.text_width
            lines = canvas.lines(text, edge - left - indent)
            if number and sheet.fixed_width:  # keeps the numbers in line, should the PDF's font not be of fixed width
                lines = [line.replace(" ", FIGURE_SPACE) for line in lines]
            ends.append(canvas.write(lines, left + indent, edge, top, align))
        top = max(ends)
    canvas.rule(0, sheet.text_width, top + pad)
    return top + pad


def _draw_headings(canvas: PageCanvas, grid: ColumnGrid, top: float) -> float:
    """Each row of headings stands on one base line."""
    leading, pad, lefts = canvas.sheet.leading, canvas.sheet.leading // 5, [0, *grid.edges]
    canvas.rule(0, canvas.sheet.text_width, top)
    for row in grid.panel.spanners:
        spans = [(text, lefts[first] + grid.gap, grid.edges[last]) for text, first, last in row if text]
        blocks = [(canvas.lines(text, right - left), left, right) for text, left, right in spans]
        top += pad + leading * max(len(lines) for lines, _, _ in blocks)
        for lines, left, right in blocks:
            canvas.write(lines, left, right, top - leading * len(lines), "center")
            canvas.rule(left, right, top + pad / 2)
        top += pad / 2
    stub = [(indent, line) for indent, text in grid.stub for line in canvas.lines(text, grid.edges[0] - indent)]
    headings = []
    for (column, inset), start, end in zip(grid.columns, grid.edges, grid.edges[1:], strict=False):
        left, right = start + grid.gap + inset, end - inset
        headings.append((canvas.lines("\n".join(column.lines), right - left), left, right, column.text))
    base = top + pad + leading * max([len(stub), *(len(heading[0]) for heading in headings)])
    for place, (indent, line) in enumerate(stub):
        canvas.write([line], indent, grid.edges[0], base - leading * (len(stub) - place))
    for lines, left, right, is_text in headings:
        canvas.write(lines, left, right, base - leading * len(lines), "left" if is_text else "center")
    canvas.rule(0, canvas.sheet.text_width, base + pad)
    return base + pad


def draw_contents(canvas: PageCanvas, body: ContentsBody, top: float) -> Iterator[tuple[int, list[float]]]:
    """Yields, for each entry, the page that it leads to and the rectangle that it takes."""
    sheet, whole = canvas.sheet, canvas.sheet.text_width
    canvas.write(["Output"], 0, whole, top)
    canvas.write(["Title"], body.hang, whole, top)
    top = canvas.write(["Report page"], 0, whole, top, "right") + sheet.leading // 5
    canvas.rule(0, whole, top)
    canvas.operators.append(_BLUE)
    for number, title, page, _ in body.entries:
        start = top = top + ENTRY_SPACE * sheet.leading
        beside = sheet.width(number) < body.hang // sheet.character
        canvas.write(canvas.lines(number, whole)[:beside], 0, body.hang, top)
        lines = canvas.lines(title if beside else f"{number}  {title}", whole - body.hang - body.right)
        top = canvas.write(lines, body.hang, whole - body.right, top)
        end = body.hang + min(canvas.width(lines[-1]), whole - body.hang - body.right)
        dots = "." * int((whole - end - canvas.width(f" {page}")) / canvas.width("."))
        canvas.write([f"{dots}{page}"], end, whole, top - sheet.leading, "right")
        yield page, [*canvas.at(0, top), *canvas.at(whole, start)]
    canvas.operators.append(_BLACK)
