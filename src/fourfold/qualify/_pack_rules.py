"""The files in which a pack says what its figures are: derived.yaml and caveats.yaml."""

from fourfold.qualify._case import Case
from fourfold.qualify._record import Caveat
from fourfold.qualify._schema import Frozen, Text, YamlVersion1


class CaseRule(Frozen):
    """It is for the cases that fit every list given. `calls` names functions or methods, and `sources` beginnings."""

    ids: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()
    calls: tuple[str, ...] = ()

    def fits(self, case: Case) -> bool:
        called = not self.calls or case.call in self.calls or case.subject in self.calls
        return called and (not self.ids or case.id in self.ids) and case.source.startswith(self.sources or "")


class Derived(CaseRule):
    """Figures that the pack's script computed: these `fields`, or else all."""

    fields: tuple[str, ...] = ()
    why: Text

    def covers(self, case: Case, path: str) -> bool:
        return (not self.fields or path in self.fields) and self.fits(case)


class DerivedFile(YamlVersion1):
    derived: tuple[Derived, ...]


class CaveatRule(CaseRule):
    caveat: Caveat
    why: Text


class CaveatsFile(YamlVersion1):
    caveats: tuple[CaveatRule, ...]
