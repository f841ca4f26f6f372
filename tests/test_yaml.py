import pytest

from fourfold import InputError
from fourfold._yaml import MOST_BYTES, parse_yaml, read_yaml


def test_aliases_and_lines():
    file = parse_yaml(b"a: &x {b: 1}\nc:\n  - *x\n  - null\n", "f")
    assert file.content == {"a": {"b": "1"}, "c": [{"b": "1"}, "null"]}
    assert (file.line(["c", 1]), file.line(["c", 0, "b"])) == (4, 3)


def laughs():
    return "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}, *a{i}]\n" for i in range(30))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (laughs(), "expands to more than"),
        ("a: " + "[" * 5000, "nesting"),
        ("a: &x [*x]", "no earlier anchor"),
        ("a: 1\n---\nb: 2", "line 2: a second document"),
        ("a:\n\tb: 1", "line 2.*not tabs"),
        ('a: "C:\\data\\x"', "forward slashes"),
        ("a: 1\nb:\xa02\nc: 3", "no-break space"),
        ("a: 1\nb\xa0: 2", "line 2: 'b' .*no-break space"),
        ("a:\n\xa0\xa0b: 2", "line 2: 'b' .*no-break space"),
        ("? [a]\n: 1", "a key must be text"),
    ],
    ids=lambda value: value[:12],
)
def test_refused(text, message):
    with pytest.raises(InputError, match=message):
        parse_yaml(text.encode(), "f")


def test_a_huge_file_is_refused_unread(tmp_path):
    (tmp_path / "f").write_bytes(b"#" * (MOST_BYTES + 1))
    with pytest.raises(InputError, match="larger than"):
        read_yaml(tmp_path / "f")
