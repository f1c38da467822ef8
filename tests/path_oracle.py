"""Counts of any directed paths that owe nothing to the package: its own parser, matcher and table.

Patterns are matched by Antimirov's derivatives: what is left to match is a tuple of pieces.
"""

import functools
import json
import math
import re
from collections import Counter, defaultdict
from fractions import Fraction

from oracle import ROOT

PATHS = json.loads((ROOT / "tests/data/paths.json").read_text())["sequences"]
CLASSICS = {"dyck": "U=(1,1),D=(1,-1)", "motzkin": "U=(1,1),D=(1,-1),H=(1,0)"}
CLASSICS["schroeder"] = "U=(1,1),D=(1,-1),H=(2,0)"
TOKEN = re.compile(r"@(?:even|odd|-?\d+\.\.(?:-?\d+)?|\.\.-?\d+|-?\d+)|\[.*?\]|\{.*?\}|\S")


def member(number, text):
    if text in ("even", "odd"):
        return number % 2 == (text == "odd")
    low, high = text.split("..") if ".." in text else (text, text)
    return int(low or number) <= number <= int(high or number)


def parse(text):
    """Return a tuple of pieces. A piece is a token, ("or", alternatives) or ("star", pieces)."""
    tokens = [*TOKEN.findall(text), ")"]

    def group():
        alternatives = [[]]
        while (token := tokens.pop(0)) != ")":
            pieces = alternatives[-1]
            if token == "|":
                alternatives.append([])
            elif token[0] in "*+?{":
                least, comma, most = {"*": "0,", "+": "1,", "?": "0,1"}.get(token, token[1:-1]).partition(",")
                last, most = pieces.pop(), most if comma else least
                rest = [("or", ((), (last,)))] * (int(most) - int(least)) if most else [("star", (last,))]
                pieces.append(("or", ((last,) * int(least) + tuple(rest),)))
            else:
                pieces.append(group() if token == "(" else token)
        return "or", tuple(map(tuple, alternatives))

    return (group(),)


@functools.cache
def advance(rests, height, before, after):
    """At the point between two steps: whether one of the rests ends there, and the rests after the next."""
    pending, seen, following = list(rests), set(), set()
    while pending:
        rest = pending.pop()
        if rest in seen or (seen.add(rest) or not rest):
            continue
        head, tail = rest[0], rest[1:]
        if head[0] == "or":
            pending += [alternative + tail for alternative in head[1]]
        elif head[0] == "star":
            pending += [tail, head[1] + rest]
        elif head[0] in "@^$<>":
            edges = {"^": not before, "$": not after}
            if member(height, head[1:]) if head[0] == "@" else edges.get(head, not after or before != after):
                pending.append(tail)
        elif after and (head == "." or (after in head) != head.startswith("[^")):
            following.add(tail)
    return () in seen, frozenset(following)


def read_steps(text, slope=None):
    steps = {}
    for name, x, y, rise, weight in re.findall(
        r"(\w)=(?:\((\d+),(-?\d+)\)|(-?\d+))(?::([-\d/]+))?", CLASSICS.get(text, text)
    ):
        x, y = int(x or 1), int(y or rise)
        if slope is not None:
            y = Fraction(slope).numerator * x - Fraction(slope).denominator * y
        steps[name] = (x, y, number(weight or 1))
    return steps


def number(value):
    value = Fraction(value)
    return value if value.denominator > 1 else value.numerator


class Paths:
    """A point of a walk is (height, last step, rests of each pattern, tallies, greatest height, moved)."""

    def __init__(self, statistic, steps, family="excursion", start=0, end=0, slope=None, **options):
        self.kind, digits, pattern = re.fullmatch(r"([a-z]+)(\d*)(?::(.*))?", statistic).groups()
        self.power = 0 if self.kind == "count" else int(digits or 1)
        self.steps, self.family, self.start = read_steps(steps, slope), family, start
        self.end = None if family in ("meander", "free") else end
        self.crossing = family in ("bridge", "free")
        self.low = options.get("min_height", -math.inf) if self.crossing else 0
        self.high = options.get("max_height", math.inf)
        self.rules = [(parse(p), "occurs", "0") for p in options.get("avoid", [])]
        self.rules += [(parse(p), "occurs", str(s)) for p, s in options.get("occurs", {}).items()]
        self.rules += [(parse(p), "mark", number(w)) for p, w in options.get("mark", {}).items()]
        self.rules += [(parse(pattern), "sum", None)] if pattern else []
        self.first = (start, "", (frozenset(),) * len(self.rules), (0,) * len(self.rules), start, False)
        self.take = functools.cache(self.take)

    def take(self, point, name):
        """Return the next point, the factor in the weight and the gain in the statistic; "" ends the walk."""
        height, last, rests, tallies, greatest, moved = point
        factor, gain, new_rests, new_tallies = 1, 0, [], []
        for (pattern, use, value), rest, tally in zip(self.rules, rests, tallies):
            matched, rest = advance(rest | {pattern}, height, last, name)
            if use == "occurs":
                tally += matched
                if value in ("even", "odd") or value.endswith(".."):
                    tally = min(tally, int(value[:-2])) if value.endswith("..") else tally % 2
                elif tally > int(value.split("..")[-1]):
                    return None
                if not name and not member(tally, value):
                    return None
            factor *= value if matched and use == "mark" else 1
            gain += matched and use == "sum"
            new_rests.append(rest)
            new_tallies.append(tally)
        if not name:
            if self.end not in (None, height) or (self.family == "strict" and not moved and not height):
                return None
            last_gain = {"end": height, "height": greatest, "trapezoids": Fraction(self.start - height, 2)}
            return None, factor, gain + last_gain.get(self.kind, 0)
        length, rise, weight = self.steps[name]
        reached, earlier = height + rise, self.steps[last][1] if last else 0
        if not self.low <= reached <= self.high or (self.family == "strict" and last and not height):
            return None
        area = abs(reached) if self.crossing else number(length * height + Fraction(rise * (length + 1), 2))
        gains = {"area": area, "trapezoids": area, "peaks": earlier > 0 > rise, "valleys": earlier < 0 < rise}
        gains["returns"] = height != 0 == reached
        greatest = max(greatest, reached) if self.kind == "height" else 0
        moved = self.family == "strict" and bool(moved or height or reached)
        point = (reached, name, tuple(new_rests), tuple(new_tallies), greatest, moved)
        return point, factor * weight, gain + gains.get(self.kind, 0)

    def table(self, count, one, add):
        """Carry cells along the walks; `add(total, cell, factor, gain)` adds one, moved, to a Counter."""
        rises = [rise for _, rise, _ in self.steps.values()]
        far = abs(self.start) + abs(self.end or 0) + 12 + (count + 1) * max(map(abs, rises))
        vertical = any(not length for length, _, _ in self.steps.values())
        waiting = [defaultdict(Counter) for _ in range(count)]
        waiting[0][self.first], totals = Counter(one), [Counter() for _ in range(count)]
        for n in range(count):
            while waiting[n]:
                present, waiting[n] = waiting[n], defaultdict(Counter)
                for point, cell in present.items():
                    if stop := self.take(point, ""):
                        add(totals[n], cell, *stop[1:])
                    for name, (length, _, _) in self.steps.items():
                        step = n + length < count and self.take(point, name)
                        if step and (not vertical or abs(step[0][0]) <= far):
                            add(waiting[n + length][step[0]], cell, *step[1:])
        return totals


def rows(walk, statistic, count):
    """For each length, the dict from each value of the statistic to its weight."""

    def add(total, cell, factor, gain):
        for value, weight in cell.items():
            total[value + gain] += weight * factor

    totals = Paths(statistic, **walk).table(count, {0: 1}, add)
    return [{value: weight for value, weight in total.items() if weight} for total in totals]


def terms(walk, statistic, count):
    paths = Paths(statistic, **walk)

    def add(total, cell, factor, gain):
        for k in range(paths.power + 1):
            moved = (
                sum(math.comb(k, j) * gain ** (k - j) * cell[j] for j in range(k + 1)) if gain else cell[k]
            )
            total[k] += factor * moved

    return [total[paths.power] for total in paths.table(count, {0: 1}, add)]


def walks(walk, length, most_steps):
    """The dict from each walk, as a word, to its weight."""
    paths, found = Paths("count", **walk), {}

    def extend(word, point, done, weight):
        if done == length and (stop := paths.take(point, "")) and stop[1]:
            found[word] = weight * stop[1]
        for name, (size, _, _) in paths.steps.items():
            if done + size <= length and len(word) < most_steps and (step := paths.take(point, name)):
                extend(word + name, step[0], done + size, weight * step[1]) if step[1] else None

    extend("", paths.first, 0, 1)
    return found


def random_pattern(source, names):
    def piece():
        kind = source.random()
        if kind < 0.62:
            return source.choice(names) + source.choice(["", "", "", "", "", "+", "*", "?", "{2}", "{1,2}"])
        if kind < 0.72:
            return source.choice(
                [".", f"[^{source.choice(names)}]", f"({'|'.join(source.sample(names, 2))})"]
            )
        return source.choice(
            ["@0 ", "@1 ", "@2.. ", "@..1 ", "@-1..0 ", "@even ", "@odd ", "<", ">", "^", "$"]
        )

    pieces = [source.choice(names), *(piece() for _ in range(source.choice([1, 1, 2])))]
    source.shuffle(pieces)
    return "".join(pieces).strip()


def random_question(source, reach=2, signed=True):
    """Draw the arguments of Walks and a statistic. Each length has finitely many walks."""
    family = source.choice(["excursion", "excursion", "strict", "meander", "bridge", "free"])
    crossing, long = family in ("bridge", "free"), source.random() < 0.5
    rises = [source.randint(1, reach), -source.randint(1, reach)] if source.random() < 0.93 else [1, 0]
    rises += [source.randint(-1, 1) for _ in range(source.choice([0, 1, 1]))]
    lengths = [source.choice([1, 1, 2, 3]) if long else 1 for _ in rises]
    if long and source.random() < 0.3 and family != "free" and rises[1]:
        lengths[1 if family == "meander" else source.randint(0, 1)] = 0
    choices = source.choice([[1], [1], [1, 2], [1, "1/2", 3], [1, -1, 2, "-2/3"][: 4 if signed else 1]])
    names, unit = "UDH"[: len(rises)], source.choice([1, 1, 1, 1, 2])
    steps = [f"{n}=({x},{unit * y}):{source.choice(choices)}" for n, x, y in zip(names, lengths, rises)]
    walk = {"steps": ",".join(steps), "family": family, "start": source.choice([0, 0, 0, 1, 2]) - crossing}
    if family not in ("meander", "free"):
        walk["end"] = source.choice([0, 0, 1, walk["start"], walk["start"]])
    if source.random() < 0.15:
        walk["max_height"] = walk["start"] + source.randint(0, 4)
    if crossing and source.random() < 0.25:
        walk["min_height"] = walk["start"] - source.randint(0, 3)
    for option in source.sample(["avoid", "avoid", "occurs", "mark"], source.choice([0, 1, 1, 1, 2])):
        pattern = random_pattern(source, names)
        values = {"occurs": [1, "1..", "..1", "even", "odd"], "mark": [2, "1/2", 0, -1 if signed else 3]}
        walk[option] = [pattern] if option == "avoid" else {pattern: source.choice(values[option])}
    kinds = ["count", "count", "count", "peaks", "valleys", "returns", "end", "matches", "height"]
    kinds += ["area", "area", "trapezoids"] if not crossing else ["area"] * (set(lengths) == {1})
    kind = source.choice(kinds)
    power = "" if kind == "count" else source.choice(["", "", "", "2"])
    return walk, kind + power + (":" + random_pattern(source, names) if kind == "matches" else "")
