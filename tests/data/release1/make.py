"""Made the files beside it, when run on release 1 (commit 8c40f68). They never change."""

import json
import pickle
from pathlib import Path

from gdw_sage import Walks, batch, load, verify

HERE = Path(__file__).parent
QUESTIONS = [
    'Walks("-2..2")',
    'Walks("-1:a,0:1/2,1:1-p", family="strict", start=1, end=2, max_height=5)',
    'Walks("-2,1", family="meander").terms(12, "area2")',
    'Walks("-1:1/3,1:2/3").terms(7)',
    'Walks("-1:a,0:b,1:c").terms(5)',
    'Walks("-1,1").term(9000)',
    'Walks("-2..2").equation("area")',
    'Walks("-2..2").eliminant()',
    'Walks("-1,0,1").closed_form("area")',
    'Walks("-2,1,3").degree_bound("area")',
    'Walks("-2..2").system(q=True)',
    'Walks("-1,1").expanded_system(1)',
    'Walks("-2,-1,1,2").recurrence()',
    'Walks("-1,0,1", max_height=3).recurrence("area")',
    'Walks("-2,1").differential_equation()',
    'Walks("-3,2").asymptotics("area")',
    'Walks("-2,-1,1", family="bridge").asymptotics()',
    'Walks("-2..2").moments(9)',
    'Walks("-2,0:1/2,4", start=1, end=3).distribution(6)',
    'Walks("-2..2").sample(30, seed=5)',
    'Walks("-2,1:3", family="meander").sample(30, seed=5)',
    'Walks("-2,3", family="bridge").sample(30, seed=5)',
    'Walks("-2,0,4", family="strict", max_height=8).sample(30, seed=5)',
    'Walks("-1,0,1").theorem("area")',
    'load("tests/data/format1/m1_0_1/area.toml")',
    'verify("tests/data/minimal/m1_1/count.toml")',
    'batch({"steps": ["-1,1"]}, dry_run=True)',
]

if __name__ == "__main__":
    answers = {
        text: eval(text, {"Walks": Walks, "batch": batch, "load": load, "verify": verify})
        for text in QUESTIONS
    }
    (HERE / "answers.pickle").write_bytes(pickle.dumps(answers))
    (HERE / "answers.json").write_text(json.dumps({q: str(a) for q, a in answers.items()}, indent=1) + "\n")
