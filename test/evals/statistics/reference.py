"""Writes reference.json: python reference.py > reference.json. Needs the packages in PACKAGES."""

import json
import math
import random
import warnings
from importlib.metadata import version

import numpy
from scipy.spatial.distance import cityblock
from scipy.stats import binomtest, ttest_ind, ttest_rel
from sklearn.metrics import cohen_kappa_score, precision_recall_fscore_support
from statsmodels.stats import proportion as proportions
from statsmodels.stats.meta_analysis import effectsize_smd
from statsmodels.stats.power import normal_sample_size_one_tail

PACKAGES = ["numpy", "scipy", "statsmodels", "scikit-learn"]

warnings.simplefilter("ignore")
rng = random.Random(7)


def defined(value):
    return float(value) if math.isfinite(value) else None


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


def description(values):
    percentiles = [[percent, numpy.percentile(values, percent)] for percent in (0, 25, 50, 95, 100)]
    variance = defined(numpy.var(values, ddof=1))
    return {"values": values, "mean": numpy.mean(values), "variance": variance, "percentiles": percentiles}


def t_test(test, first, second, confidence):
    """With no spread, t is not finite, and the p and the interval that SciPy goes on to give are left out."""
    result = test(second, first)
    figures = [*result.confidence_interval(confidence), result.statistic, result.pvalue]
    figures = figures if math.isfinite(result.statistic) else [None] * 4
    difference = {"difference": numpy.mean(second) - numpy.mean(first)}
    difference |= zip(["low", "high", "statistic", "p"], figures)
    return {"first": first, "second": second, "confidence": confidence, "result": difference}


def welch(first, second, confidence):
    summaries = [figure for s in (second, first) for figure in (numpy.mean(s), numpy.std(s, ddof=1), len(s))]
    # statsmodels gives Hedges' g, which is d times this correction.
    d = effectsize_smd(*summaries)[0] / (1 - 3 / (4 * (len(first) + len(second)) - 9))
    return {**t_test(lambda *pair: ttest_ind(*pair, equal_var=False), first, second, confidence), "d": defined(d)}


def two_proportions(first, second, confidence):
    z, p = proportions.proportions_ztest(*zip(second, first))
    low, high = proportions.confint_proportions_2indep(*second, *first, method="newcomb", alpha=1 - confidence)
    result = {"difference": second[0] / second[1] - first[0] / first[1], "low": low, "high": high}
    result |= {"statistic": defined(z), "p": defined(p)}
    first, second = [{"successes": successes, "n": n} for successes, n in (first, second)]
    return {"first": first, "second": second, "confidence": confidence, "result": result}


def size_for_means(effect, alpha, power):
    size = normal_sample_size_one_tail(abs(effect), power, alpha / 2, std_null=math.sqrt(2))
    return {"effect": effect, "alpha": alpha, "power": power, "size": size}


def size_for_proportions(first, second, alpha, power):
    size = proportions.samplesize_proportions_2indep_onetail(second - first, first, power, alpha=alpha)
    return {"first": first, "second": second, "alpha": alpha, "power": power, "size": size}


def sample(n, mean, deviation):
    return [round(rng.gauss(mean, deviation), 2) for _ in range(n)]


counts = [(0, 1), (1, 1), (0, 10), (10, 10), (1, 2), (27, 30), (81, 263), (9_990, 10_000)]
labelled = [("a", "a"), ("a", "b"), ("aaa", "aaa"), ("ab", "ab"), ("ab", "ba"), ("aab", "aaa")]
labelled += [tuple(map("".join, raters("abc", n, agreement))) for n, agreement in [(5, 0.5), (40, 0.8), (60, 0)]]
binary = [([0], [0]), ([1], [1]), ([0, 0], [1, 0]), ([1, 0], [0, 0]), ([1, 0], [0, 1]), raters([0, 1], 25, 0.6)]
paired = [([1], [2]), ([1, 1], [1, 1]), ([1, 1], [2, 2]), ([1, 2], [2, 4]), ([1, 2, 3], [3, 2, 1]), ([0, 0, 0], [0, 1, 1])]
paired += [(sample(n, 5, 1), sample(n, 5 + shift, 2)) for n, shift in [(3, 0), (12, 9), (60, 0.3)]]
unpaired = [*paired, ([1], [1, 2, 3]), (sample(2, 900, 400), sample(30, 700, 20)), (sample(40, 0, 1), sample(7, -1, 3))]
unpaired += [(sample(n, 40_000, 9_000), sample(3, 50_000, 20_000)) for n in (2, 5, 40)]
rates = [((0, 1), (1, 1)), ((0, 5), (0, 9)), ((4, 4), (7, 7)), ((5, 10), (5, 10)), ((0, 12), (3, 8)), ((27, 30), (18, 31))]
rates += [((4_900, 10_000), (5_050, 10_000))]
signs = [(1, 0), (1, 1), (0, 5), (6, 0), (7, 8), (15, 5), (40, 60), (499, 501), (10_100, 9_900), (2_000, 3)]
designs = [(0.05, 0.8), (0.01, 0.95)]

reference = {
    "versions": {name: version(name) for name in PACKAGES},
    "wilson": [wilson(*count, confidence) for count in counts for confidence in (0.95, 0.99)],
    "kappa": [{"first": a, "second": b, "kappa": defined(cohen_kappa_score(list(a), list(b)))} for a, b in labelled],
    "classification": [classification(*pair) for pair in binary],
    "variation": [variation(*pair) for pair in [*labelled, ("aab", "abbcc")]],
    "descriptions": [description(values) for values in ([3], [2, 2, 2], [10, 9], [1, 100, 20, 20, 3], sample(21, 0, 9))],
    "welch": [welch(*pair, rng.choice([0.9, 0.95, 0.99])) for pair in unpaired],
    "paired": [t_test(ttest_rel, *pair, rng.choice([0.9, 0.95, 0.99])) for pair in paired],
    "proportions": [two_proportions(*pair, confidence) for pair in rates for confidence in (0.95, 0.99)],
    "signs": [{"wins": wins, "losses": losses, "p": binomtest(wins, wins + losses).pvalue} for wins, losses in signs],
    "sizesForMeans": [size_for_means(effect, *design) for effect in (0.05, -0.5, 2) for design in designs],
    "sizesForProportions": [
        size_for_proportions(*pair, *design) for pair in [(0.8, 0.85), (0.5, 0.2), (0, 0.1)] for design in designs
    ],
}
print(json.dumps(reference))
