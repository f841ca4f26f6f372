"""The files in which a pack says what its figures are: derived.yaml, caveats.yaml and calls.yaml."""

import json
import re
from collections.abc import Mapping
from string import Template
from typing import Any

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


class CallRule(CaseRule):
    """R code, in which a case's arguments are variables. It is shown, and never run.

    `$function` stands for the function's own name, and `$arguments` for all the arguments. Of those, `unquoted` are
    formulas or names of columns. The rule is only for cases that have the arguments in `given`.
    """

    given: tuple[str, ...] = ()
    unquoted: tuple[str, ...] = ()
    code: Text


class CallsFile(YamlVersion1):
    """`defaults` has R's values for the arguments that a case leaves out, and `spelled` R's names for ours."""

    defaults: dict[str, str] = {}
    spelled: dict[str, str] = {}
    calls: tuple[CallRule, ...] = ()

    def r_call(self, case: Case) -> str:
        """The case's input as assignments, and then its own code or that of the first rule that fits. It may be empty."""
        code = case.r_call or self._code(case)
        if not case.r_call and any("$arguments" in rule.code for rule in self._rules(case)[:1]):
            return code
        used = set(re.findall(r"[\w.]+", code))
        values = {name: self._value(value) for name, value in case.args.items() if name in used}
        values |= {name: value for name, value in self.defaults.items() if name in used and name not in values}
        return "\n".join(filter(None, ["; ".join(f"{name} <- {value}" for name, value in values.items()), code]))

    def _rules(self, case: Case) -> list[CallRule]:
        return [rule for rule in self.calls if rule.fits(case) and case.args.keys() >= set(rule.given)]

    def _code(self, case: Case) -> str:
        for rule in self._rules(case):
            arguments = self._arguments(case.args, rule.unquoted) if "$arguments" in rule.code else ""
            return Template(rule.code).safe_substitute(function=case.call.rpartition(".")[2], arguments=arguments)
        return ""

    def _arguments(self, args: Mapping[str, Any], unquoted: tuple[str, ...] = ()) -> str:
        values = {name: self._value(value) for name, value in args.items()}
        values |= {name: values[name].replace('"', "") for name in unquoted if name in values}
        return ", ".join(f"{self.spelled.get(name, name)} = {value}" for name, value in values.items())

    def _value(self, value: Any) -> str:
        """As R writes it."""
        match value:
            case {"rep": values, "times": times}:
                return f"rep({self._value(values)}, {self._value(times)})"
            case {"frame": columns}:
                return f"data.frame({self._arguments(columns)})"
            case {"csv": name}:
                return f'read.csv({json.dumps(name)}, na.strings = "")'
            case {"call": call, "args": args}:
                return self._code(Case(id="inner", call=call, args=args, raises=True))
            case [[[*_], *_], *_]:
                return f"list({', '.join(map(self._value, value))})"
            case [*values]:
                function = "rbind" if values and isinstance(values[0], list) else "c"
                return f"{function}({', '.join('NA' if each is None else self._value(each) for each in values)})"
            case bool():
                return str(value).upper()
        return "NULL" if value is None else json.dumps(value)
