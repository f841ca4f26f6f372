"""The sponsor's own words: an output's `labels`, and the marks of its `footnotes`."""

from string import ascii_lowercase

from fourfold._errors import did_you_mean, warn
from fourfold.analysis.outputs import Output
from fourfold.results import Layout, PartUsed
from fourfold.study import Located


def apply_labels(output: Output, layout: Layout) -> tuple[tuple[str, ...], tuple[str, ...], Layout]:
    """The title lines, the footnotes and the layout, with the output's `labels` and its footnotes' marks."""
    marks: dict[Located, str] = {}
    footnotes, letters = [], iter(ascii_lowercase)
    for note in output.footnotes:
        mark = note.mark or (f"[{next(letters, '*')}]" if note.at else "")
        footnotes.append(f"{mark} {note.text}" if mark else note.text)
        if note.at:
            marks[note.at] = marks.get(note.at, "") + mark
    if not marks and not output.labels:
        return (output.title, *output.subtitles), tuple(footnotes), layout
    changes: dict[str, str] = {str(label): text for label, text in output.labels.items()}
    marked: dict[str, str] = {str(label): mark for label, mark in marks.items()}
    seen: set[str] = set()

    def relabel(label: str) -> str:
        text = changes.get(label, label)
        seen.update((label, text))
        return f"{text} {marked[text]}" if text in marked else text

    titles, layout = tuple(map(relabel, (output.title, *output.subtitles))), layout.relabelled(relabel)
    for label in (*output.labels, *marks):
        if label not in seen and layout.rows:
            warn(f"{label.place}: no title, heading or row is labelled '{label}'.{did_you_mean(label, seen)}")
    return titles, tuple(footnotes), layout


def relabelled_part(output: Output, part: PartUsed) -> PartUsed:
    """A footnote names a part by its headings or rows, so they are those that the table prints."""
    changes = {str(label): text for label, text in output.labels.items()}

    def printed(labels: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(filter(None, (changes.get(label, label) for label in labels)))

    return part.model_copy(update={"headings": printed(part.headings), "rows": printed(part.rows)})
