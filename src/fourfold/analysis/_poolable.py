"""Refuses a method whose results cannot be pooled over imputations, and names those that can."""

from collections.abc import Iterable

from fourfold import stats
from fourfold.analysis._compare import Compare
from fourfold.analysis._methods import find_method, function_of, model_methods, test_function


def require_poolable(comparisons: Iterable[Compare], interval: str | None = None) -> None:
    """Raise a ValueError if a method cannot be pooled. `interval` is the method of each arm's own interval."""
    from fourfold.models.imputation import POOLABLE

    def require(key: str, method: stats.Method, counted: str, *others: str) -> None:
        if method.name not in POOLABLE.get(method.function, ()):
            why = "has no χ² statistic to pool" if key == "test" else "rests on no standard error"
            valid = ", ".join(dict.fromkeys([*POOLABLE.get(counted, ()), *others]))
            raise ValueError(
                f"`{key}: {method.name}` cannot be pooled over imputations, since it {why}. Choose one of: {valid}"
            )

    if interval:
        require("interval", find_method("proportion", interval), "proportion")
    for compare in comparisons:
        models = model_methods(compare.measure)
        poolable = (name for name, each in models.items() if name in POOLABLE.get(each.function, ()))
        adjusted = compare.terms["covariates"] or compare.terms["factors"]
        require("method", compare.entry, "" if adjusted else function_of(compare.measure, compare.strata), *poolable)
        if compare.test_entry:
            own = [compare.method] if compare.entry.test else []
            require("test", compare.test_entry, test_function(compare.measure, compare.strata), *own)
