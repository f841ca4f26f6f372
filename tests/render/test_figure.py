import io
from dataclasses import replace

import matplotlib
import numpy as np
import pytest
from matplotlib.image import imread
from support.made_up_tables import ARMS, subgroups

from fourfold import InputError
from fourfold.render import figures
from fourfold.render.paged._pages import figure_pages
from fourfold.tables import INCH, Paper

GROUPS = {"Sex": ["Female", "Male"], "Race": ["White", "Nobody"]}
LONG = "Subjects who had been treated before with two or more lines of therapy, " * 2


def drawn(figure):
    return [drawing.plot for drawing in figures.drawings(figure, "letter")]


def test_the_figure_draws_the_tables_own_results_and_texts():
    made = subgroups(GROUPS, favors=(("Favors A", "Favors B"), ("Favors A", "Favors C")))
    table, (figure,) = made.table, drawn(made)
    for axes, index in zip(figure.axes, (3, 4), strict=True):
        cells = [cell for cell in table.column_cells(index) if cell.text not in ("", "NE")]
        markers, intervals = (
            [line for line in axes.lines if line.get_gid() == gid] for gid in ("estimate", "interval")
        )
        assert [line.get_xdata()[0] for line in markers] == [cell.results[0].value for cell in cells]
        assert [list(line.get_xdata()) for line in intervals] == [[r.value for r in cell.results[1:]] for cell in cells]
        assert [line.get_marker() for line in markers] == ["D", "s", "s", "s"]
    written = "".join(text.get_text() for text in figure.texts)
    assert all(text in written for row in table.rows for text in (row.label, *(cell.text for cell in row.cells)))
    assert written.index("Favors B") < written.index("Drug 20 mg vs Placebo") < written.index("Favors C")


@pytest.mark.parametrize("arms", [2, 3, 6])
@pytest.mark.parametrize("label", ["Female", LONG])
def test_panels_share_one_scale_and_no_text_collides(arms, label):
    names = [f"{arm} once daily by mouth" for arm in ARMS[:arms]]
    favors = tuple((f"Favors {names[0]}", f"Favors {name}") for name in names[1:])
    plots = drawn(subgroups({"Sex": [label, "Male"]}, arms=names, ratio=True, favors=favors))
    panels = [axes for figure in plots for axes in figure.axes]
    assert len(panels) == arms - 1
    assert len({(axes.get_xlim(), round(axes.get_position().width, 9)) for axes in panels}) == 1
    figure = plots[0]
    figure.set_dpi(240)
    texts = [*figure.texts, *(tick for axes in figure.axes for tick in axes.get_xticklabels())]
    boxes = [text.get_window_extent().padded(-1) for text in texts]
    assert all(figure.bbox.contains(*box.p0) and figure.bbox.contains(*box.p1) for box in boxes)
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)


def test_sixty_rows_run_over_pages_that_each_leave_room_for_titles_and_footnotes():
    table, sheet = subgroups({"Site": [f"Site {site}" for site in range(60)]}, arms=ARMS[:2]), Paper(paper="a4")
    pictures = figures.pictures(table, "a4")
    room = sheet.room(table.titles, table.footnotes) * sheet.leading / INCH
    assert len(pictures) == 3
    assert all(p.height <= room and p.width == pytest.approx(sheet.text_width / INCH) for p in pictures)
    assert "from Overall to" in pictures[0].alt
    assert "to Site 59." in pictures[-1].alt


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@pytest.mark.parametrize("notes", [12, 18, 24, 40])
def test_long_footnotes_never_shrink_the_labels(notes):
    table = subgroups({"Site": [f"Site {site}" for site in range(16)]}, arms=ARMS[:2])
    body = next(figure_pages(replace(table, footnotes=("A note.",) * notes), Paper(paper="letter"))).body
    assert body.height == pytest.approx(INCH * body.picture.height, abs=2)


def test_the_picture_is_black_and_white_drawn_once_and_the_same_whatever_the_settings():
    table = subgroups(GROUPS, margin=-10.0)
    (picture,) = figures.pictures(table, "letter")
    assert figures.pictures(table, "letter")[0] is picture
    pixels = imread(io.BytesIO(picture.png))
    assert np.ptp(pixels[..., :3], axis=-1).max() == 0
    settings = {"font.family": "serif", "text.usetex": True, "savefig.bbox": "tight", "axes.facecolor": "pink"}
    with matplotlib.rc_context(settings):
        assert figures.pictures(replace(table, name="another"), "letter")[0].png == picture.png
        assert matplotlib.rcParams["text.usetex"]


def test_a_figure_with_no_rows_has_no_pictures():
    made = subgroups(GROUPS)
    assert figures.pictures(replace(made, table=replace(made.table, rows=())), "letter") == ()


def test_an_unknown_kind_is_an_error():
    with pytest.raises(InputError, match=r"'forrest', which is unknown\. Did you mean 'forest'"):
        figures.pictures(replace(subgroups(GROUPS), kind="forrest"), "letter")
