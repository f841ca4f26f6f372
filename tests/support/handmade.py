"""PDF and Word files, written by hand from their specifications. None of this uses fourfold's own renderers."""

import html
import io
import zipfile
import zlib

FONTS = ("Helvetica", "Courier")
# Type 3 fonts, each with the characters that are not 600 wide.
DRAWN_FONTS = {"Drawn": dict.fromkeys(" .()il", 300) | dict.fromkeys("=ACNm", 800), "DrawnFixed": {}}
_GLYPH = b"600 0 0 0 200 700 d1 0 0 200 700 re f"
_NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships"'
)


def text_at(x, y, text, font="Helvetica", size=9, matrix="1 0 0 1"):
    """`y` is measured from the top of a landscape page."""
    escaped = text.replace("\\", "\\\\").replace("(", "\\(").replace(")", "\\)")
    return f"BT /{font} {size} Tf {matrix} {x} {612 - y} Tm ({escaped}) Tj ET\n"


def rule_at(left, right, y):
    return f"{left} {612 - y} m {right} {612 - y} l S\n"


def _type_3(name, glyph):
    """A font that the PDF draws itself. Every character is the stream numbered `glyph`."""
    widths = " ".join(str(DRAWN_FONTS[name].get(chr(code), 600)) for code in range(128))
    return (
        f"/{name}<</Type/Font/Subtype/Type3/FontBBox[0 0 200 700]/FontMatrix[.001 0 0 .001 0 0]"
        f"/CharProcs<</g {glyph} 0 R>>/Encoding<</Differences[32{'/g' * 96}]>>"
        f"/FirstChar 0/LastChar 127/Widths[{widths}]>>"
    )


def pdf(pages, *, trailer="", turned=False):
    """Each page is its drawing commands. A `turned` page is stored upright, with its text on its side."""
    fonts = "".join(f"/{name}<</Type/Font/Subtype/Type1/BaseFont/{name}/Encoding/WinAnsiEncoding>>" for name in FONTS)
    fonts += "".join(_type_3(name, 3 + 2 * len(pages)) for name in DRAWN_FONTS)
    kids = " ".join(f"{3 + 2 * at} 0 R" for at in range(len(pages)))
    box = "/MediaBox[0 0 612 792]/Rotate 90" if turned else "/MediaBox[0 0 792 612]"
    objects = [b"<</Type/Catalog/Pages 2 0 R>>", f"<</Type/Pages/Kids[{kids}]/Count {len(pages)}>>".encode()]
    for at, page in enumerate(pages):
        packed = zlib.compress((("0 1 -1 0 612 0 cm\n" if turned else "") + page).encode("cp1252"))
        objects.append(
            f"<</Type/Page/Parent 2 0 R{box}/Resources<</Font<<{fonts}>>>>/Contents {4 + 2 * at} 0 R>>".encode()
        )
        objects.append(b"<</Filter/FlateDecode/Length %d>>\nstream\n%s\nendstream" % (len(packed), packed))
    objects.append(b"<</Length %d>>\nstream\n%s\nendstream" % (len(_GLYPH), _GLYPH))
    content, offsets = b"%PDF-1.4\n", []
    for number, body in enumerate(objects, start=1):
        offsets.append(len(content))
        content += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    table = "".join(f"{offset:010} 00000 n \n" for offset in offsets)
    size = len(objects) + 1
    end = f"xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n<</Size {size}/Root 1 0 R{trailer}>>\n"
    return content + f"{end}startxref\n{len(content)}\n%%EOF\n".encode()


def table_page(titles, header, rows, *, font="Helvetica", footnotes=(), ruled=True):
    """A cell's lines, which \\n parts, are all written before the next cell. Two blanks indent a label."""
    page, y = "", 40
    for title in titles:
        page, y = page + text_at(340, y, title, font), y + 12
    y += 14
    for block in (header, rows):
        page += rule_at(40, 760, y - 9) if ruled and block else ""
        y += 2
        for row in block:
            for at, cell in enumerate(row):
                x = 260 + (at - 1) * 500 / (len(row) - 1) if at else 44
                page += "".join(text_at(x, y + 11 * n, line, font) for n, line in enumerate(cell.split("\n")) if line)
            y += 11 * max(cell.count("\n") + 1 for cell in row)
        y += 2
    page += rule_at(40, 760, y - 9) if ruled else ""
    return page + "".join(text_at(44, y + 14 + 11 * at, note, font) for at, note in enumerate(footnotes))


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{html.escape(text)}</w:t></w:r>'


def paragraph(runs, properties=""):
    return f"<w:p><w:pPr>{properties}</w:pPr>{runs}</w:p>"


def cell(text, properties=""):
    indent = f'<w:ind w:left="{100 * (len(text) - len(text.lstrip()))}"/>'
    return f"<w:tc><w:tcPr>{properties}</w:tcPr>{paragraph(run(text.lstrip()), indent)}</w:tc>"


def row(cells, properties=""):
    """A cell may be given as its text."""
    return f"<w:tr><w:trPr>{properties}</w:trPr>{''.join(c if c[:5] == '<w:tc' else cell(c) for c in cells)}</w:tr>"


def docx(body, *, header="", styles=""):
    link = '<Relationship Id="{0}" Type="http://schemas.openxmlformats.org/relationships/{0}" Target="{0}.xml"/>'
    links = link.format("header") + link.format("styles")
    section = '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>'
    parts = {
        "word/document.xml": f"<w:document {_NAMESPACES}><w:body>{body}{section}</w:body></w:document>",
        "word/header.xml": f"<w:hdr {_NAMESPACES}>{header}</w:hdr>",
        "word/styles.xml": f"<w:styles {_NAMESPACES}>{styles}</w:styles>",
        "word/_rels/document.xml.rels": f"<Relationships>{links}</Relationships>",
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return content.getvalue()
