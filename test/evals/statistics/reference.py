"""Writes reference.json: python reference.py > reference.json. Needs SciPy and scikit-learn."""

import json
import math
import random
import warnings

import scipy
import sklearn
from scipy.spatial.distance import cityblock
from scipy.stats import binomtest
from sklearn.metrics import cohen_kappa_score, precision_recall_fscore_support

warnings.simplefilter("ignore")
rng = random.Random(7)


def defined(value):
    return None if math.isnan(value) else float(value)


def raters(labels, n, agreement):
    first = rng.choices(labels, k=n)
    return first, [label if rng.random() < agreement else rng.choice(labels) for label in first]


def wilson(successes, n, confidence):
    low, high = binomtest(successes, n).proportion_ci(confidence, method="wilson")
    return {"successes": successes, "n": n, "confidence": confidence, "low": low, "high": high}


def classification(predicted, actual):
    scores = precision_recall_fscore_support(actual, predicted, average="binary", zero_division=math.nan)
    return {"predicted": predicted, "actual": actual, **dict(zip(["precision", "recall", "f1"], map(defined, scores)))}


def variation(first, second):
    shares = [[sample.count(label) / len(sample) for label in "abc"] for sample in (first, second)]
    return {"first": first, "second": second, "distance": cityblock(*shares) / 2}


counts = [(0, 1), (1, 1), (0, 10), (10, 10), (1, 2), (27, 30), (81, 263), (9_990, 10_000)]
labelled = [("a", "a"), ("a", "b"), ("aaa", "aaa"), ("ab", "ab"), ("ab", "ba"), ("aab", "aaa")]
labelled += [tuple(map("".join, raters("abc", n, agreement))) for n, agreement in [(5, 0.5), (40, 0.8), (60, 0)]]
binary = [([0], [0]), ([1], [1]), ([0, 0], [1, 0]), ([1, 0], [0, 0]), ([1, 0], [0, 1]), raters([0, 1], 25, 0.6)]

reference = {
    "versions": {"scipy": scipy.__version__, "scikit-learn": sklearn.__version__},
    "wilson": [wilson(*count, confidence) for count in counts for confidence in (0.95, 0.99)],
    "kappa": [{"first": a, "second": b, "kappa": defined(cohen_kappa_score(list(a), list(b)))} for a, b in labelled],
    "classification": [classification(*pair) for pair in binary],
    "variation": [variation(*pair) for pair in [*labelled, ("aab", "abbcc")]],
}
print(json.dumps(reference))
