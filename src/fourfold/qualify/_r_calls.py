"""A pack's calls.yaml, which restates the R code behind each case. That code is shown, and never run."""

import json
import re
from collections.abc import Mapping
from typing import Any

from pydantic import Field

from fourfold.qualify._case import Case
from fourfold.qualify._pack_rules import CaseRule
from fourfold.qualify._schema import Text, YamlVersion1

_BLANK = re.compile(r"<(\w+)>")
# A name that is neither an argument's, a function's nor a list's item.
_VARIABLE = re.compile(r"(?<![\w.$:\"])([A-Za-z][\w.]*)(?![\w.(:\"]| = )")
_ROLES = (
    "outcome",
    "time",
    "censored",
    "subject",
    "visit",
    "arm",
    "dose",
    "subgroup",
    "covariates",
    "factors",
    "strata",
)


class CallRule(CaseRule):
    """It is only for the cases that have the arguments in `given`. Those in `unquoted` are formulas or columns."""

    given: tuple[str, ...] = ()
    unquoted: tuple[str, ...] = ()
    code: Text


class CallsFile(YamlVersion1):
    """A case has the code of the first rule that fits, in which its arguments are variables.

    `defaults` has R's values for the arguments that a case leaves out, and `spelled` R's names for ours.
    The code may have these blanks:

    - `<function>` and `<arguments>`: the case's own.
    - `<each>`: the entry of `each` for its method.
    - `<terms>` and `<columns>`: its covariates and factors as a formula goes on, and all the columns that it names.
    - The name of an entry of `phrases`, or of an argument that names columns.
    """

    defaults: dict[str, str] = Field(default_factory=dict)
    spelled: dict[str, str] = Field(default_factory=dict)
    phrases: dict[str, str] = Field(default_factory=dict)
    each: dict[str, str] = Field(default_factory=dict)
    calls: tuple[CallRule, ...] = ()

    def r_call(self, case: Case) -> str:
        """The assignments that the code needs, and then the code. It is empty where no rule fits."""
        rule = self._rule(case)
        code = case.r_call or (self._code(rule, case) if rule else "")
        if not code or (rule and "<arguments>" in rule.code):
            return code
        used = set(_VARIABLE.findall(re.sub("#.*", "", code)))
        values = {name: self._value(value) for name, value in case.args.items() if name in used}
        values |= {name: value for name, value in self.defaults.items() if name in used and name not in values}
        return f"{'; '.join(f'{name} <- {value}' for name, value in values.items())}\n{code}".strip()

    def _rule(self, case: Case) -> CallRule | None:
        return next((rule for rule in self.calls if rule.fits(case) and case.args.keys() >= set(rule.given)), None)

    def _code(self, rule: CallRule, case: Case) -> str:
        def names(role: str) -> list[str]:
            value = case.args.get(role) or []
            return [str(each) for each in value] if isinstance(value, list) else [str(value)]

        def filled(blank: re.Match[str]) -> str:
            match blank[1]:
                case "function":
                    return case.call.rpartition(".")[2]
                case "arguments":
                    return self._arguments(case.args, rule.unquoted)
                case "each":
                    return _BLANK.sub(filled, self.each.get(case.subject, ""))
                case "terms":
                    return "".join(f" + {name}" for name in names("covariates") + names("factors"))
                case "columns":
                    return self._value(list(dict.fromkeys(name for role in _ROLES for name in names(role))))
                case name if name in self.phrases:
                    return _BLANK.sub(filled, self.phrases[name].strip())
            return ", ".join(names(blank[1]))

        return _BLANK.sub(filled, rule.code).strip()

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
                return self.r_call(Case(id="inner", call=call, args=args, raises=True))
            case [[[*_], *_], *_]:
                return f"list({', '.join(map(self._value, value))})"
            case [*values]:
                function = "rbind" if values and isinstance(values[0], list) else "c"
                return f"{function}({', '.join('NA' if each is None else self._value(each) for each in values)})"
            case bool():
                return str(value).upper()
        return "NULL" if value is None else json.dumps(value)
