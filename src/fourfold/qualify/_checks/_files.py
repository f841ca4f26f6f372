"""Reads our own output files plainly, with none of the code that writes them or that QC uses."""

import re
from html.parser import HTMLParser
from pathlib import Path

from openpyxl import load_workbook

_RTF_TOKEN = re.compile(r"\\u(-?\d+)\?|\\([\\{}])|\\([a-z]+)-?\d* ?|\\\*|[{}\r\n]")
_RTF_BREAKS = {"page": "\f", "row": "\n", "par": "\n", "cell": "|", "line": " ", "tab": " "}


def rtf_text(path: Path) -> str:
    """Pages end in a form feed, paragraphs and rows in a new line, and cells in a bar. The file must be ASCII."""

    def meaning(token: re.Match[str]) -> str:
        return chr(int(token[1]) % 2**16) if token[1] else token[2] or _RTF_BREAKS.get(token[3], "")

    units = _RTF_TOKEN.sub(meaning, path.read_text("ascii"))
    return units.encode("utf-16", "surrogatepass").decode("utf-16")


class _Text(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.parts: list[str] = []

    def handle_data(self, data: str) -> None:
        if self.lasttag not in ("script", "style"):
            self.parts.append(data)


def html_text(path: Path) -> str:
    parser = _Text()
    parser.feed(path.read_text("utf-8"))
    return "".join(parser.parts)


def excel_text(path: Path) -> str:
    """The page headers, and the cells that hold text and so no formula."""
    sheets = load_workbook(path).worksheets
    cells = (cell for sheet in sheets for row in sheet.iter_rows() for cell in row)
    headers = (str(sheet.oddHeader) for sheet in sheets)
    return "\n".join([*headers, *(str(cell.value) for cell in cells if cell.data_type == "s")])


def texts(html: Path, xlsx: Path, rtf: Path) -> dict[str, str]:
    return {"HTML": html_text(html), "Excel": excel_text(xlsx), "RTF": rtf_text(rtf)}


def report_texts(folder: Path, output: str = "t") -> dict[str, str]:
    return texts(folder / "report.html", folder / "report.xlsx", folder / "rtf" / f"{output}.rtf")


def absent(text: str, *wanted: str) -> list[str]:
    """Those that the text lacks, whatever its white space."""
    return [each for each in wanted if "".join(each.split()) not in "".join(text.split())]
