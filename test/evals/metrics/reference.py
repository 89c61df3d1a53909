"""Writes reference.json: python reference.py > reference.json. Needs the packages in PACKAGES."""

import json
import math
import random
import re
import string
import warnings
from collections import Counter
from importlib.metadata import version

import jiwer
import pytrec_eval
import sacrebleu
from nltk.stem.porter import PorterStemmer
from nltk.translate.meteor_score import single_meteor_score
from rouge_score.rouge_scorer import RougeScorer
from sklearn import metrics

PACKAGES = ["sacrebleu", "rouge-score", "nltk", "jiwer", "pytrec-eval-terrier", "scikit-learn"]

warnings.simplefilter("ignore")
rng = random.Random(7)
rouge = RougeScorer(["rouge1", "rouge2", "rougeL"], use_stemmer=False)


class NoWordNet:
    def synsets(self, word):
        return []


def defined(value):
    return None if math.isnan(value) else float(value)


def squad(answer, reference):
    """SQuAD's evaluation is a script and not a package, so its rules are restated here."""
    bare = [text.lower().translate(str.maketrans("", "", string.punctuation)) for text in (answer, reference)]
    given, expected = [re.sub(r"\b(a|an|the)\b", " ", text).split() for text in bare]
    shared = sum((Counter(given) & Counter(expected)).values())
    f1 = 2 / (len(given) / shared + len(expected) / shared) if shared else float(given == expected)
    return {"exactMatch": int(given == expected), "f1": f1}


def text_scores(answer, reference):
    return {
        **squad(answer, reference),
        "bleu": sacrebleu.sentence_bleu(answer, [reference]).score / 100,
        **{name: score.fmeasure for name, score in rouge.score(reference, answer).items()},
        "meteor": single_meteor_score(reference.split(), answer.split(), wordnet=NoWordNet()),
        "wer": jiwer.wer(reference, answer),
    }


def retrieval(ranking, grades, k):
    names = {"hitRate": f"success_{k}", "precision": f"P_{k}", "recall": f"recall_{k}", "ndcg": f"ndcg_cut_{k}"}
    names["mrr"] = "recip_rank"  # It has no cut-off of its own, so the run is cut.
    run = {item: float(-rank) for rank, item in enumerate(ranking[:k])}
    scores = pytrec_eval.RelevanceEvaluator({"q": grades}, set(names.values())).evaluate({"q": run})["q"]
    return {"ranking": ranking, "grades": grades, "k": k, "scores": {ours: scores[name] for ours, name in names.items()}}


def report(predicted, actual):
    labels = sorted(set(predicted + actual))
    pair = list(actual), list(predicted)
    columns = metrics.precision_recall_fscore_support(*pair, zero_division=math.nan)
    keys = ["precision", "recall", "f1", "support"]
    return {
        "predicted": predicted,
        "actual": actual,
        "report": {
            "labels": labels,
            "matrix": metrics.confusion_matrix(*pair).tolist(),
            "accuracy": metrics.accuracy_score(*pair),
            "classes": [{"label": label, **dict(zip(keys, map(defined, row)))} for label, *row in zip(labels, *columns)],
            "macroF1": metrics.f1_score(*pair, average="macro"),
        },
    }


def auc(scores, actual):
    return {"scores": scores, "actual": actual, "auc": defined(metrics.roc_auc_score(actual, scores))}


def jumble(words, most):
    return " ".join(rng.choices(words, k=rng.randint(1, most)))


PAIRS = [
    ("", ""),
    ("", "Leave is 25 days."),
    ("Leave is 25 days.", ""),
    (" \n", "\t"),
    ("yes", "yes"),
    ("yes", "no"),
    ("The", "a"),
    ("Lisbon", "in Lisbon"),
    ("The Lisbon office!", "lisbon office"),
    ("Staff get 25 days of leave.", "Staff get 25 days of leave."),
    ("Staff get 25 days of leave a year.", "Each year, staff are given 25 days of paid leave."),
    ("days 25 get staff", "staff get 25 days"),
    ("the the the the the", "the cat sat on the mat"),
    ("to be or not to be", "not to be or to be"),
    ("She approved expenses and was running reports", "She approves the expense and runs a report"),
    ("dying skies tied generously", "die sky ties generous"),
    ("Wait... what?! (Really; \"no\") -- it's [1] {x} a/b", "wait, what? Really: 'no' - its [1] x a / b"),
    ("It costs $1,250.50, up 3.5% in 2024-25.", "It costs $1,250.50 , up 3.5 % in 2024 - 25 ."),
    ("1.,2 .5 5. a,b ,,1", "1 . , 2 .5 5 . a , b , , 1"),
    ("R&amp;D &lt;b&gt; &quot;x&quot; &amp;lt; <skipped>", 'R&D <b> "x" <'),
    ("First line\nsecond well-\nknown line\n\n- item\tone-\n", "First line second wellknown line - item one-"),
    ("one\r\ntwo\u00a0three\u0085four\x1cfive\ufeffsix", "one two three four five six"),
    ("“The” staff’s rights—a summary…", '"The" staff\'s rights - a summary...'),
    ("Die Größe beträgt 25 m², à la française", "die größe ist 25 m², a la francaise"),
    ("théa aé the² a\u0301", "thé é ² \u0301"),
    ("Отпуск длится 25 дней.", "Отпуск длится двадцать пять дней."),
    ("年假是二十五天。", "年假是二十五天。"),
    ("الإجازة ٢٥ يوما", "الإجازة السنوية ٢٥ يوما"),
    ("İSTANBUL ΟΔΟΣ", "istanbul οδος"),
    ("Done 🎉, thanks 👍.", "Done 🎉 , thanks"),
    ("constructor __proto__ toString", "constructor toString valueOf"),
]
WORDS = """caresses ponies ties cats caress is as agreed feed plastered bled motoring sing conflated troubled sized hopping
falling hissing fizzed failing filing owed died cried happy enjoy sky by try cry relational conditional rational valency
hesitancy digitizer conformably radically differently vilely analogously organization predication operator feudalism
decisiveness hopefulness callousness formality sensitivity sensibility hopefully geology theology additionally triplicate
formative formalize electricity electrical hopeful goodness revival allowance inference airliner gyroscopic adjustable
defensible irritant replacement adjustment dependent adoption opinion homologous communism activate angularity effective
bowdlerize probate rate cease controlling roll news innings outing dying proceed succeeding syzygy yyyed cafés""".split()

if __name__ == "__main__":
    few = "the a staff run runs running leave leaves , . 25 day days".split()
    pairs = PAIRS + [(jumble(few, 14), jumble(few, 14)) for _ in range(20)]
    rankings = [("", {"a": 1}, 3), ("a", {"a": 1}, 1), ("a", {"a": 2}, 5), ("b", {"a": 1}, 1), ("bca", {"a": 1}, 2)]
    rankings += [("abc", {"a": 1, "b": 1, "c": 1}, 2), ("abc", {"a": 0, "b": 1, "c": 3}, 3), ("ab", {"a": -1, "b": 2}, 2)]
    for k in (1, 3, 5, 10) * 3:
        grades = {item: rng.randint(0, 3) for item in rng.sample("bcdefghijkl", 4)}
        rankings.append(("".join(rng.sample("abcdefghijkl", rng.randint(1, 12))), {"a": 1, **grades}, k))
    labelled = [("a", "a"), ("a", "b"), ("aaa", "aab"), ("abc", "aab"), ("ab", "ba")]
    labelled += [tuple("".join(rng.choices("abc", k=n)) for _ in "12") for n in (7, 40)]
    scored = [([0.5], [1]), ([0.1, 0.9], [0, 0]), ([0.1, 0.9], [0, 1]), ([0.1, 0.9], [1, 0]), ([0.5] * 3, [1, 0, 1])]
    scored += [([rng.randint(-5, 12) for _ in range(n)], rng.choices([0, 1], k=n)) for n in (10, 40)]

    reference = {
        "versions": {name: version(name) for name in PACKAGES},
        "text": [{"answer": a, "reference": b, "scores": text_scores(a, b)} for a, b in pairs],
        "stems": " ".join(f"{word}>{PorterStemmer().stem(word)}" for word in WORDS),
        "retrieval": [retrieval(*case) for case in rankings],
        "reports": [report(*pair) for pair in labelled],
        "auc": [auc(*pair) for pair in scored],
    }
    print(json.dumps(reference, ensure_ascii=False))
