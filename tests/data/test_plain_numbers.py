import random
import warnings

from support.datasets import printed, read, saved

from fourfold import InputError

WRITTEN = [
    "1",
    "1.0",
    "-0.0",
    "0",
    "2.50",
    "1.234",
    "1e-05",
    "12E3",
    "007",
    "1,5",
    "",
    ".",
    "NA",
    "x",
    "1" * 16,
    "9e999",
]


def outcome(path, name, kind, keys):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            result = printed(read(path, **keys), name, kind)
        except InputError as error:
            result = str(error)
    return result, [str(each.message) for each in caught]


def test_the_short_cut_gives_the_columns_and_messages_of_the_general_conversion(tmp_path, monkeypatch):
    draw = random.Random(1)
    for _ in range(400):
        name, kind, mark = draw.choice(["X", "X", "SITEID", "ADT"]), draw.choice([None, "number"]), draw.choice(";\t")
        keys = draw.choice([{}, {}, {"decimal": "comma"}, {"missing_values": ["1"]}, {"types": {name: "number"}}])
        path = saved(tmp_path / "a.csv", "".join(f"k{mark}{each}\n" for each in [name, *draw.sample(WRITTEN, 2)]))
        quick = outcome(path, name, kind, keys)
        with monkeypatch.context() as patch:
            patch.setattr("fourfold.data.readers._conversion.plain_numbers", lambda variable, inferring: None)
            assert quick == outcome(path, name, kind, keys)
