"""Answers and pickles of release 1, in tests/data/release1, still open and are still given."""

import json
import pickle

import pytest
from oracle import ROOT

from gdw_sage import Walks, batch, load, verify

FOLDER = ROOT / "tests/data/release1"
TEXTS = json.loads((FOLDER / "answers.json").read_text())
# These print more than they did, so only their values are compared.
REWORDED = (".theorem(", ".moments(", "verify(")


@pytest.fixture(scope="module")
def unpickled(sage):
    return pickle.loads((FOLDER / "answers.pickle").read_bytes())


@pytest.mark.parametrize("question", TEXTS)
def test_the_same_question_has_the_same_answer(question, unpickled, monkeypatch):
    monkeypatch.chdir(ROOT)
    now = eval(question, {"Walks": Walks, "batch": batch, "load": load, "verify": verify})
    then = unpickled[question]
    if not any(word in question for word in REWORDED):
        assert str(now) == str(then) == TEXTS[question]
    if ".theorem(" in question:
        assert (then.record.power, then.record.statistic) == (1, "area")
        assert (then.record.equation, then.record.recurrence) == (now.record.equation, now.record.recurrence)
        assert str(then.record.equation) in repr(then)
    else:
        assert then == now


def test_unpickled_walks_still_compute(unpickled):
    walks = unpickled['Walks("-2..2")']
    assert hash(walks) == hash(Walks("-2..2"))
    assert walks.terms(6, "area") == [0, 0, 3, 18, 113, 636]  # the paper's
    assert walks.equation().degrees() == (4, 4)
