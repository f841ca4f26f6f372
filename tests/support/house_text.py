"""The words that a house style gives in each format, without their markup."""

import html
import io
import re

from openpyxl import load_workbook

import fourfold
from fourfold.render import render_html, render_rtf, render_xlsx
from fourfold.results import read_results
from fourfold.tables import build_document


def of_study(study, style, out):
    fourfold.report(study, out, templates=style)
    return _words(*((out / f"report.{suffix}").read_bytes() for suffix in ("html", "rtf", "xlsx")))


def of_results(results, style):
    made = build_document(read_results(results), style)
    rtf = render_rtf(made, templates=style)["report.rtf"]
    return _words(render_html(made, templates=style), rtf, render_xlsx(made, templates=style))


def _words(page, rtf, workbook):
    page = re.sub(r"<(script|style|dialog)\b.*?</\1>|</?span[^>]*>", "", page.decode(), flags=re.DOTALL)
    rtf = re.sub(r"\n[0-9a-f]+(?=\n)|\n", "", rtf.decode())
    rtf = re.sub(r"\\[a-z]+-?\d* ?|[{}]", " ", re.sub(r"\\(row|par)\b", "\n", re.sub(r"\\u(\d+)\?", _character, rtf)))
    lines = [*html.unescape(re.sub(r"<[^>]*>", " ", page)).splitlines(), *rtf.splitlines()]
    for sheet in load_workbook(io.BytesIO(workbook)).worksheets[:-1]:
        lines += [sheet.oddHeader.left.text, *(" ".join(filter(None, row)) for row in sheet.values)]
    text = "".join(" ".join(line.split()) + "\n" for line in lines if line.strip())
    return re.sub(r"fourfold \d[\w.]*", "fourfold VERSION", text)


def _character(match):
    return chr(int(match[1]))
