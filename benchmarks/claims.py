"""The row of claims: every formula in the tests' sample of the OEIS, from the definition of its walks."""

import json
from pathlib import Path

from benchmarks.rows import Row
from gdw_sage.claims import prove
from gdw_sage.errors import CheckError
from gdw_sage.model.problem import Problem

_SAMPLE = Path(__file__).parent.parent / "tests/data/paths.json"


def _prove_all() -> None:
    for entry in json.loads(_SAMPLE.read_text())["sequences"]:
        for claim in entry.get("claims", []):
            problem = Problem.read(**entry["walk"])
            verdict = prove(
                problem, problem.statistic(entry["statistic"]), claim["text"], **entry["indexing"]
            )
            if verdict.holds != claim["holds"]:
                raise CheckError(f"{entry['id']}: {verdict!r}")


ROWS = [Row("claims: all of the OEIS sample", 100, _prove_all)]
