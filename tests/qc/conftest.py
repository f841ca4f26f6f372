import pytest
from support import production

from fourfold.qc import _compare, compare
from fourfold.tables import build_document


@pytest.fixture(scope="module")
def qc(tmp_path_factory):
    """Compares a printed table, or a file's bytes, with the synthetic study, which is computed only once."""
    ours = _compare._Ours(production.results(), None, [])
    document = build_document(ours.results)

    def run(table, name="t.csv", mapping=None, *, causes=False, **options):
        folder = tmp_path_factory.mktemp("qc")
        path = folder / name
        path.write_bytes(table if isinstance(table, bytes) else production.WRITERS[path.suffix[1:]](table))
        if mapping is not None:
            (folder / "map.yaml").write_text(mapping, "utf-8")
            options["mapping"] = folder / "map.yaml"
        with pytest.MonkeyPatch.context() as patch:
            side = ours._replace(session=production.session()) if causes else ours
            patch.setattr(_compare, "_our_side", lambda *_: side)
            patch.setattr(_compare, "build_document", lambda _: document)
            return compare(production.STUDY, path, **options)

    return run
