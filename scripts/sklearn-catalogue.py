"""Records the names, modules and defaults of scikit-learn's estimators, from which the Python export maps algorithms."""

import inspect
import json
from pathlib import Path

from sklearn.utils import all_estimators, get_tags
from sklearn.utils._param_validation import StrOptions

OUTPUT = Path(__file__).parent.parent / "src/export/code/python/sklearn-catalogue.json"


def plain(value):
    try:
        return json.loads(json.dumps(value, allow_nan=False))
    except (TypeError, ValueError):
        return repr(value)


def describe(kind, estimator):
    words = {
        name: sorted(word for rule in rules if isinstance(rule, StrOptions) for word in rule.options)
        for name, rules in getattr(kind, "_parameter_constraints", {}).items()
        if isinstance(rules, list)
    }
    return {
        "module": kind.__module__.split("._")[0],
        "defaults": {name: plain(value) for name, value in estimator.get_params(deep=False).items()},
        "words": {name: options for name, options in words.items() if options},
        "takesMissing": get_tags(estimator).input_tags.allow_nan,
        "takesCategories": get_tags(estimator).input_tags.categorical,
        "methods": [name for name in ("predict", "transform") if hasattr(estimator, name)],
    }


lines = []
for name, kind in all_estimators():
    if all(item.default is not item.empty for item in inspect.signature(kind).parameters.values()):
        try:
            entry = describe(kind, kind())
        except AttributeError:  # It only wraps another estimator.
            continue
        lines.append(f"{json.dumps(name)}:{json.dumps(entry, separators=(',', ':'))}")
OUTPUT.write_text("{\n" + ",\n".join(lines) + "\n}\n")
