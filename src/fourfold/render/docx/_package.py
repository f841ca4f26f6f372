"""Puts the parts of a Word file together, with the lists that tell Word what each part is (ECMA-376, part 2)."""

from collections.abc import Iterable, Mapping
from datetime import UTC, datetime

from markupsafe import escape

from fourfold.render._archive import zipped
from fourfold.render._characters import printable

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_OFFICE = f"{_SCHEMAS}/officeDocument/2006/relationships"
_WORD_PART = "application/vnd.openxmlformats-officedocument.wordprocessingml"
# Without it, Word opens the file in its compatibility mode.
_SETTINGS = (
    f'{_XML}<w:settings xmlns:w="{_SCHEMAS}/wordprocessingml/2006/main"><w:compat><w:compatSetting '
    'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>'
)


def docx_bytes(
    document: str, parts: Mapping[str, str], images: Mapping[str, bytes], title: str, time: datetime
) -> bytes:
    """`parts` and `images` are named for their kind, as `styles` or `header2`. The document refers to them so."""
    parts = {**parts, "settings": _SETTINGS}
    targets = {name: f"{name}.xml" for name in parts} | {name: f"media/{name}.png" for name in images}
    types = {f"/word/{name}.xml": f"{_WORD_PART}.{_kind(name)}+xml" for name in parts}
    types["/word/document.xml"] = f"{_WORD_PART}.document.main+xml"
    types["/docProps/core.xml"] = "application/vnd.openxmlformats-package.core-properties+xml"
    texts = {
        "[Content_Types].xml": _content_types(types),
        "_rels/.rels": _relationships(
            [
                ("document", f"{_OFFICE}/officeDocument", "word/document.xml"),
                ("core", f"{_SCHEMAS}/package/2006/relationships/metadata/core-properties", "docProps/core.xml"),
            ]
        ),
        "docProps/core.xml": _properties(title, time),
        "word/document.xml": document,
        "word/_rels/document.xml.rels": _relationships(
            (name, f"{_OFFICE}/{_kind(name)}", target) for name, target in targets.items()
        ),
        **{f"word/{targets[name]}": text for name, text in parts.items()},
    }
    pictures = ((f"word/{targets[name]}", png) for name, png in images.items())
    return zipped([*((name, text.encode()) for name, text in texts.items()), *pictures])


def _kind(name: str) -> str:
    return name.rstrip("0123456789")


def _content_types(types: Mapping[str, str]) -> str:
    return (
        f'{_XML}<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/><Default Extension="png" ContentType="image/png"/>'
        + "".join(f'<Override PartName="{name}" ContentType="{kind}"/>' for name, kind in types.items())
        + "</Types>"
    )


def _relationships(links: Iterable[tuple[str, str, str]]) -> str:
    each = "".join(f'<Relationship Id="{name}" Type="{kind}" Target="{target}"/>' for name, kind, target in links)
    return f'{_XML}<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{each}</Relationships>'


def _properties(title: str, time: datetime) -> str:
    return (
        f'{_XML}<cp:coreProperties xmlns:cp="{_SCHEMAS}/package/2006/metadata/core-properties" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/" '
        'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">'
        f"<dc:title>{escape(printable(' '.join(title.split())))}</dc:title><dc:creator>fourfold</dc:creator>"
        f'<dcterms:created xsi:type="dcterms:W3CDTF">{time.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}</dcterms:created>'
        "</cp:coreProperties>"
    )
