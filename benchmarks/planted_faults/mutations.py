"""Every small fault that can be made in a function's body or in a wording template, and how one is planted."""

import ast
import gc
import re
import sys
from collections.abc import Iterator
from copy import deepcopy
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

import jinja2

from fourfold._resources import bundled

_TARGETS = (
    *(f"src/fourfold/{package}/**/*.py" for package in ("analysis", "results", "tables", "render", "reporting")),
    *(f"src/fourfold/qc/{name}.py" for name in ("judge/*", "_numbers", "_findings", "_compare")),
    "templates/wording/**/*.j2",
)
FILES = sorted(path for pattern in _TARGETS for path in bundled().glob(pattern))


def _both_ways(*pairs):
    return dict(pairs) | {second: first for first, second in pairs}


_OPERATORS = _both_ways(
    *((ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq), (ast.Is, ast.IsNot), (ast.In, ast.NotIn)),
    *((ast.Add, ast.Sub), (ast.Mult, ast.Div), (ast.BitAnd, ast.BitOr), (ast.And, ast.Or)),
)
_REVERSED = _both_ways((ast.Lt, ast.Gt), (ast.LtE, ast.GtE))
_NAMES = _both_ways(
    *(("min", "max"), ("minimum", "maximum"), ("any", "all"), ("lower", "upper"), ("arm", "versus")),
    *(("floor", "ceil"), ("first", "last"), ("less", "greater"), ("mean", "median"), ("q1", "q3")),
)
_WORDS = _both_ways(
    *(("lower", "upper"), ("above", "below"), ("one-sided", "two-sided"), ("with", "without"), ("first", "last")),
    *(("lowest", "highest"), ("subjects", "records"), ("before", "after"), ("more", "fewer"), ("each", "no")),
)
_IN_TAGS = {"if ": "if not ", "elif ": "elif not ", " not ": " ", " and ": " or ", " or ": " and ", "==": "!="}


class Fault(NamedTuple):
    """`place` counts the faults of one file. The line of a statement that runs over several is its first."""

    file: Path
    place: int
    line: int
    before: str
    after: str

    def __str__(self) -> str:
        return f"{self.file.relative_to(bundled())}:{self.line}: {self.before[:110]!r} -> {self.after[:110]!r}"


def faults() -> Iterator[Fault]:
    for file in FILES:
        source = file.read_text("utf-8")
        if file.suffix == ".j2":
            for place, (start, end, text) in enumerate(_template_changes(source)):
                left, right = source.rfind("\n", 0, start) + 1, source.find("\n", end)
                left = max(left, start - 40)
                line = source.count("\n", 0, start) + 1
                yield Fault(file, place, line, source[left:right], source[left:start] + text + source[end:right])
        else:
            for place, (node, other) in enumerate(_python_changes(ast.parse(source))):
                yield Fault(file, place, node.lineno, ast.unparse(node), ast.unparse(other))


def plant(fault: Fault) -> None:
    """In this process alone, and for good."""
    source = fault.file.read_text("utf-8")
    if fault.file.suffix == ".j2":
        start, end, text = list(_template_changes(source))[fault.place]
        _serve_template(fault.file, source[:start] + text + source[end:])
        return
    tree = ast.parse(source)
    node, other = list(_python_changes(tree))[fault.place]
    other = ast.copy_location(other, node)

    class Planter(ast.NodeTransformer):
        def visit(self, each):
            return other if each is node else self.generic_visit(each)

    module = compile(ast.fix_missing_locations(Planter().visit(tree)), str(fault.file), "exec")
    codes = {(each.co_qualname, each.co_firstlineno): each for each in _codes(module)}
    for function in FUNCTIONS.get(str(fault.file), ()):
        code = codes.get((function.__code__.co_qualname, function.__code__.co_firstlineno))
        if code and code.co_freevars == function.__code__.co_freevars and code.co_name != "<lambda>":
            function.__code__ = code


FUNCTIONS: dict[str, list[FunctionType]] = {}


def get_ready() -> None:
    """Finds the live functions, and empties their caches so that a fault is not hidden by an earlier result."""
    files = set(map(str, FILES))
    for each in gc.get_objects():
        if type(each) is FunctionType and each.__code__.co_filename in files:
            FUNCTIONS.setdefault(each.__code__.co_filename, []).append(each)
    for module in [each for each in sys.modules.values() if getattr(each, "__file__", None) in files]:
        for each in vars(module).values():
            if hasattr(type(each), "cache_clear") and each.__module__ == module.__name__:
                each.cache_clear()


def _codes(code: CodeType) -> Iterator[CodeType]:
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield each
            yield from _codes(each)


def _serve_template(file: Path, text: str) -> None:
    original = jinja2.FileSystemLoader.get_source

    def get_source(self, environment, name):
        source, path, is_current = original(self, environment, name)
        return (text if Path(path) == file else source), path, is_current

    jinja2.FileSystemLoader.get_source = get_source


def _template_changes(source: str) -> Iterator[tuple[int, int, str]]:
    """A condition is turned inside a tag, and a word is turned or lost in the prose."""
    for piece in re.finditer(r"\{#.*?#\}|\{%.*?%\}|\{\{.*?\}\}|[^{]+", source, re.DOTALL):
        if piece[0].startswith("{#"):
            continue
        is_tag = piece[0].startswith("{")
        changes = _IN_TAGS if is_tag else _WORDS | {"not ": ""}
        pattern = "|".join(rf"\b{each}" if each[0].isalpha() else each for each in changes)
        for found in re.finditer(pattern if is_tag else rf"(?:{pattern})\b", piece[0]):
            yield piece.start() + found.start(), piece.start() + found.end(), changes[found[0]]


def _python_changes(node: ast.AST, *, is_in_body: bool = False) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Errors' messages, assertions, annotations and docstrings are left alone."""
    if isinstance(node, ast.Raise | ast.Assert) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    ):
        return
    if is_in_body:
        yield from ((node, other) for kind in (_other_operators, _other_values, _omissions) for other in kind(node))
        tests = node.ifs if isinstance(node, ast.comprehension) else []
        for test in [node.test] if isinstance(node, ast.If | ast.IfExp) else tests:
            yield test, ast.Constant(True)
            yield test, ast.Constant(False)
    if isinstance(node, ast.FunctionDef):
        for statement in node.body:
            yield from _python_changes(statement, is_in_body=True)
        return
    for child in ast.iter_child_nodes(node):
        if child is not getattr(node, "annotation", None):
            yield from _python_changes(child, is_in_body=is_in_body)


def _with(node, **fields):
    other = deepcopy(node)
    vars(other).update(fields)
    return other


def _other_operators(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Compare(ops=[first, *rest]):
            kinds = (table.get(type(first)) for table in (_OPERATORS, _REVERSED))
            yield from (_with(node, ops=[kind(), *rest]) for kind in kinds if kind)
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op) if type(op) in _OPERATORS:
            yield _with(node, op=_OPERATORS[type(op)]())
        case ast.UnaryOp(op=ast.Not() | ast.Invert() | ast.USub()):
            yield node.operand


def _other_values(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield ast.Constant(value + 1)
        case ast.Constant(value=str(value)) if value in _NAMES or value == "higher":
            yield ast.Constant(_NAMES.get(value, "lower"))
        case ast.Constant(value=str(value)) if re.match(r"[A-Z][a-z]", value):
            yield ast.Constant(f"Not {value}")
        case ast.Name(ctx=ast.Load()) if node.id in _NAMES:
            yield _with(node, id=_NAMES[node.id])
        case ast.Attribute(ctx=ast.Load()) if node.attr in _NAMES:
            yield _with(node, attr=_NAMES[node.attr])


def _omissions(node: ast.AST) -> Iterator[ast.AST]:
    match node:
        case ast.Expr(value=ast.Call() | ast.Yield()):
            yield ast.Pass()
        case ast.Call():
            for place in range(len(node.keywords)):
                yield _with(node, keywords=node.keywords[:place] + node.keywords[place + 1 :])
            if isinstance(node.func, ast.Name) and node.func.id in ("abs", "sorted", "reversed"):
                yield ast.Call(ast.Name("list", ast.Load()), node.args, []) if node.func.id != "abs" else node.args[0]
