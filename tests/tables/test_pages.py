from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.made_up_tables import ARMS, FOOTNOTES, above, interval, listing, numbered_groups, table, terms

from fourfold import FourfoldWarning, InputError
from fourfold.tables import INDENT, Cell, Column, Paper, Row, page_breaks, paginate

SHEET = Paper()


def labels(made, sheet=SHEET):
    return [[line.label for line in page.lines] for page in paginate(made, sheet).pages]


def body_height(page, sheet):
    def height(line):
        if not line.cells:
            return sheet.height(line.label, sheet.characters)
        texts = [line.label, *(line.cells[place.column] for place in page.panel.places)]
        widths = [page.panel.widths[0] - INDENT * line.indented, *page.panel.widths[1:]]
        return max(map(sheet.height, texts, widths))

    return page.panel.header_height + sum(height(line) + line.space for line in page.lines)


def assert_fits(pagination):
    sheet = pagination.frame.sheet
    for page in pagination.pages:
        assert page.lines
        assert body_height(page, sheet) <= pagination.frame.room
        assert sum(page.panel.widths) + page.panel.gap * len(page.panel.places) == sheet.characters


@given(st.lists(st.lists(st.integers(1, 4), min_size=1, max_size=15), min_size=1, max_size=10), st.integers(8, 30))
def test_breaks_keep_every_row_and_every_group_that_fits(groups, room):
    heights = [height for group in groups for height in group]
    owner = [place for place, group in enumerate(groups) for _ in group]
    nested = [place > 0 for group in groups for place in range(len(group))]
    pages = page_breaks(heights, nested, room, lambda row: int(nested[row]))
    assert [row for page in pages for row in page] == list(range(len(heights)))
    for page in pages:
        assert 0 < nested[page.start] + sum(heights[row] for row in page) <= room
        if nested[page.start]:
            assert sum(groups[owner[page.start]]) > room
            assert nested[page.start - 1], "a heading is stranded"


def test_a_page_is_filled_before_the_next_begins():
    assert page_breaks([1] * 25, [False] * 25, 10, lambda _: 0) == [range(10), range(10, 20), range(20, 25)]


_TEXT = st.text("aW -(한\n", max_size=60) | st.builds(str.__mul__, st.text("aW -한", max_size=12), st.integers(0, 400))


@pytest.mark.filterwarnings("ignore::fourfold.FourfoldWarning")
@settings(max_examples=40)
@given(
    groups=st.dictionaries(_TEXT.map("C{}".format), st.lists(_TEXT, max_size=12), max_size=4),
    arms=st.integers(1, 6),
    footnotes=st.lists(_TEXT, max_size=4),
    sheet=st.sampled_from([SHEET, Paper(paper="a4"), Paper(font="Arial", size=12)]),
)
def test_any_wording_fits_its_pages_and_none_is_lost(groups, arms, footnotes, sheet):
    made = terms(groups, arms=ARMS[:arms], footnotes=tuple(footnotes))
    pagination = paginate(made, sheet)
    assert_fits(pagination)
    first_panel = [page for page in pagination.pages if page.panel == pagination.pages[0].panel]
    shown = [line for page in first_panel for line in page.lines if line.cells]
    assert sum(any(line.cells) for line in shown) == len(made.rows)
    assert "".join("".join(line.label for line in shown).split()) == "".join(
        "".join(r.label for r in made.rows).split()
    )


def test_a_long_group_repeats_its_label_and_a_short_one_moves_whole():
    first, second, third = labels(terms(numbered_groups(2, 45, 20)))
    assert first[:4] == ["CLASS0", "TERM0x0", "TERM0x1", "CLASS1"]
    assert second[0] == "CLASS1 (continued)"
    assert second[-1] == "TERM1x44"
    assert (third[0], len(third)) == ("CLASS2", 21)


def test_a4_is_wider_and_shorter_than_letter():
    made, a4 = terms(numbered_groups(100)), Paper(paper="a4")
    assert a4.characters > SHEET.characters
    assert len(labels(made, a4)[0]) < len(labels(made)[0])


def test_wide_characters_take_more_lines():
    assert [SHEET.height(character * 30, 30) for character in "aé≥한🧪"] == [1, 1, 1, 2, 3]


def test_six_arms_split_between_the_arms_and_the_comparisons():
    arms, comparisons = paginate(terms(numbered_groups(3), arms=ARMS), SHEET).pages
    assert [place.column for place in arms.panel.places] == [0, 1, 2, 3, 4, 5]
    assert [place.column for place in comparisons.panel.places] == [6, 7, 8, 9, 10]
    assert arms.lines == comparisons.lines
    assert arms.panel.widths[0] == comparisons.panel.widths[0]


def comparisons_with_p_values(count, label):
    columns = [
        Column(heading=heading, above=above("Difference"), arm=f"Dose {dose}", versus="Placebo")
        for dose in range(count)
        for heading in (f"Dose {dose}", "p-value")
    ]
    cells = (interval(-10.0, -20.0, -30.0), Cell(("", "0.1234", ""))) * count
    return table(columns=tuple(columns), rows=(Row(label=label, cells=cells),))


def test_a_p_value_stays_beside_its_comparison_in_even_panels():
    pages = paginate(comparisons_with_p_values(4, "Observed cases"), SHEET).pages
    assert [[place.column for place in page.panel.places] for page in pages] == [[0, 1, 2, 3], [4, 5, 6, 7]]


def test_labels_wrap_and_gaps_close_before_a_table_is_split():
    (page,) = paginate(comparisons_with_p_values(3, "Last observation carried forward"), Paper(size=10)).pages
    assert page.panel.gap == 1
    assert page.panel.widths[0] < len("Last observation carried forward")


def test_a_wide_listing_shows_each_column_once_for_each_record():
    made = listing([[f"S{record}", *(f"value {record} {place}" for place in range(19))] for record in range(50)])
    pagination = paginate(made, SHEET)
    assert_fits(pagination)
    cells = [line.cells[p.column] for page in pagination.pages for line in page.lines[1:] for p in page.panel.places]
    assert sorted(cells) == sorted(cell.text for row in made.rows for cell in row.cells)
    assert len({page.panel for page in pagination.pages}) == 3


def test_a_repeated_subject_is_shown_at_the_top_of_each_page():
    for number, page in enumerate(paginate(listing([["S1", "RASH"]] * 90), SHEET).pages):
        heading, first, *others = page.lines
        assert heading.label == ("Placebo (continued)" if number else "Placebo")
        assert not first.repeated
        assert not first.indented
        assert all(line.repeated for line in others)


def test_a_listing_may_have_one_column():
    pages = labels(listing([[f"S{record}"] for record in range(50)]))
    assert [label for page in pages for label in page[1:]] == [f"S{record}" for record in range(50)]


def test_an_empty_table_has_one_page_with_one_line():
    assert labels(terms({}, empty_text="No subjects.")) == [["No subjects."]]


def test_a_number_wider_than_the_page_wraps_and_does_not_push_out_its_neighbours():
    rows = (Row(label="Huge", cells=(interval(1.0, 0.5, 1e200),)), Row(label="Usual", cells=(interval(1.0, 0.5, 2.0),)))
    pagination = paginate(table(columns=(Column(heading="Ratio"),), rows=rows), SHEET)
    assert_fits(pagination)
    assert pagination.pages[0].lines[1].cells == ("1.0 (0.5, 2.0)",)


def test_a_row_taller_than_a_page_runs_on():
    story = " ".join(f"word{place}" for place in range(1500))
    with pytest.warns(FourfoldWarning, match="In listing, the row 'S1' is too tall"):
        pagination = paginate(listing([["S1", story], ["S2", "brief"]]), SHEET)
    assert_fits(pagination)
    *long, brief = [line for page in pagination.pages for line in page.lines if line.cells]
    assert " ".join(line.cells[0] for line in long) == story
    assert (long[0].label, brief.label) == ("S1", "S2")
    assert all(line.label in ("S1", "S1 (continued)") for line in long[1:])


def test_many_footnotes_shrink_the_type_only_as_far_as_the_rows_need():
    notes = tuple(f"Note {place}." for place in range(30))
    assert paginate(terms(numbered_groups(1), footnotes=notes), SHEET).frame.sheet.size == 9
    with pytest.warns(FourfoldWarning, match="pages of events are set in 7 point type"):
        pagination = paginate(terms(numbered_groups(60), footnotes=notes), SHEET)
    assert (pagination.frame.sheet.size, pagination.frame.footnotes) == (7, notes)
    assert_fits(pagination)


def test_footnotes_taller_than_a_page_follow_the_rows():
    notes = tuple(f"Note {place}." for place in range(100))
    with pytest.warns(FourfoldWarning, match="footnotes of events do not fit"):
        frame = paginate(terms(numbered_groups(3), footnotes=(*notes, FOOTNOTES[-1])), SHEET).frame
    assert frame.sheet == SHEET
    assert tuple(note for page in frame.note_pages for note in page[:-1]) == notes
    assert {page[-1] for page in (frame.footnotes, *frame.note_pages)} == {FOOTNOTES[-1]}


def test_titles_taller_than_a_page_are_refused():
    with pytest.raises(InputError, match="titles and column headers of events leave no room"):
        paginate(replace(terms(numbered_groups(3)), titles=("word " * 4000,)), SHEET)


def test_a_narrow_first_column_has_room_to_say_that_a_tall_row_is_continued():
    made = listing([("S1", "word " * 3000)])
    with pytest.warns(FourfoldWarning, match="too tall"):
        pages = paginate(made, SHEET).pages
    assert "S1 (continued)" in [line.label for line in pages[1].lines]
    assert pages[1].panel.widths[0] >= SHEET.width("(continued)")
