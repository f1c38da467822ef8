"""The grammar of one formula.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/") signed | power)*
signed  = ("+" | "-")* power
power   = atom ("^" signed)?
atom    = number | name | name bracket | name "(" sum ("," sum)+ ")" | root bracket | bracket
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import ParamSpec

from flint import fmpq, fmpz

from gdw_sage.claims import expressions as tree
from gdw_sage.claims.expressions import (
    Constant,
    Geometric,
    Node,
    Product,
    Solution,
    Sum,
    Term,
    Unknown,
    Variable,
)
from gdw_sage.claims.faults import fault, refusal
from gdw_sage.claims.solutions import solution
from gdw_sage.claims.tokens import CLOSING, ROOTS, Token
from gdw_sage.errors import GdwError, InputError, LimitError, quoted
from gdw_sage.model import limits

P = ParamSpec("P")

_CALL = 3  # tokens in an argument such as (x)


@dataclass(frozen=True)
class Definition:
    """What a name stands for, as in `where q = sqrt(1-4*x)` or `where f(u, v) = ...`.

    The body of an `implicit` one is an equation, as in `where g = 1 + x*g^3`; `start` is a stated g(0).
    """

    parameters: tuple[str, ...]
    body: Sequence[Token]
    implicit: bool = False
    start: fmpq | None = None

    @property
    def end(self) -> int:
        return self.body[-1].place + len(self.body[-1].text)


@dataclass
class Scope:
    """What the names of a claim mean. The variable of a recurrence is n."""

    text: str
    variable: str
    unknown: str | None
    definitions: Mapping[str, Definition] = field(default_factory=dict)
    applied: bool = False  # the unknown is somewhere written with its argument
    bare: bool = False  # and somewhere with no bracket after it
    tight: bool = False  # read a/bc as a/(bc)
    ambiguous: bool = False  # set once a/bc has been met
    depth: int = 0
    budget: int = limits.CLAIM_TEXT  # nodes left; a definition costs its own at each use
    solved: dict[str, Solution] = field(default_factory=dict)  # the implicit definitions read so far

    def read(self, tokens: Sequence[Token], end: int) -> Node:
        """Return the tree of a formula that stops at this place of the text."""
        return _Parser(self, tokens, end, {self.variable: Variable()}, ()).whole()

    def solve(self, name: str) -> Solution:
        """Return the series that an implicit definition gives."""
        if name not in self.solved:
            definition = self.definitions[name]
            (variable,) = definition.parameters or (self.variable,)
            explicit = {key: other for key, other in self.definitions.items() if not other.implicit}
            inner = replace(
                self,
                variable=variable,
                unknown=name,
                definitions=explicit,
                applied=bool(definition.parameters),
            )
            inner.bare = is_bare(name, definition.body)
            at = [token.text for token in definition.body].index("=")
            left = inner.read(definition.body[:at], definition.body[at].place)
            right = inner.read(definition.body[at + 1 :], definition.end)
            self.budget, self.ambiguous = inner.budget, inner.ambiguous
            try:
                self.solved[name] = solution(name, tree.subtract(left, right), definition.start)
            except GdwError as error:
                raise fault(self.text, definition.body[0].place, str(error), type(error)) from None
        return self.solved[name]


def is_bare(name: str, body: Sequence[Token]) -> bool:
    """Whether a name occurs with no bracket after it."""
    following = [token.text for token in body[1:]] + [""]
    return any(token.text == name and text not in CLOSING for token, text in zip(body, following))


class _Parser:
    def __init__(
        self, scope: Scope, tokens: Sequence[Token], end: int, bound: dict[str, Node], inside: tuple[str, ...]
    ) -> None:
        self.scope, self.bound, self.inside = scope, bound, inside  # inside these definitions
        self.tokens, self.at = [*tokens, Token("end", "", end)], 0
        self.brackets: dict[int, tuple[Node, int]] = {}  # those read ahead, with the place after each

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def take(self, *texts: str) -> bool:
        found = self.next.text in texts
        self.at += found
        return found

    def fault(self, token: Token, reason: str, kind: type[GdwError] = InputError) -> GdwError:
        return fault(self.scope.text, token.place, reason, kind)

    def built(self, token: Token, make: Callable[P, Node], *parts: P.args, **named: P.kwargs) -> Node:
        """Make a node; if it is refused, say where."""
        try:
            return make(*parts, **named)
        except GdwError as error:
            raise self.fault(token, str(error), type(error)) from None

    @contextmanager
    def deeper(self) -> Iterator[None]:
        self.scope.depth += 1
        if self.scope.depth > limits.CLAIM_NESTING:
            raise self.fault(self.next, f"nesting is over the limit of {limits.CLAIM_NESTING}", LimitError)
        yield
        self.scope.depth -= 1

    def spend(self, nodes: int) -> None:
        self.scope.budget -= nodes
        if self.scope.budget < 0:
            reason = (
                f"with its definitions written out, it is over the limit of {limits.CLAIM_TEXT:,} characters"
            )
            raise self.fault(self.next, reason, LimitError)

    def whole(self) -> Node:
        node = self.sum()
        if self.next.kind != "end":
            raise self.fault(self.next, "an operator is expected here")
        return node

    def sum(self) -> Node:
        first, parts = self.next, [self.product()]
        while self.next.text in ("+", "-"):
            parts.append(self.product())
        return self.built(first, tree.add, parts)

    def product(self) -> Node:
        first, parts = self.next, [self.signed()]
        dividing = False
        while True:
            token = self.next
            if self.take("*", "/"):
                dividing, factor = token.text == "/", self.signed()
            elif token.kind in ("name", "root") or token.text in CLOSING:
                factor = self.power()
                dividing = dividing and not factor.has(Term)
                self.scope.ambiguous |= dividing
                dividing = dividing and self.scope.tight
            else:
                return self.built(first, tree.multiply, parts)
            parts.append(self.built(token, tree.power, factor, fmpq(-1)) if dividing else factor)

    def signed(self) -> Node:
        negative = False
        while (sign := self.next.text) in ("+", "-"):
            negative ^= sign == "-"
            self.at += 1
        node = self.power()
        return self.built(self.next, tree.multiply, [tree.MINUS_ONE, node]) if negative else node

    def power(self) -> Node:
        name, base = self.next, self.atom()
        bare = self.tokens[self.at - 1] is name
        token = self.next
        if not self.take("^"):
            return base
        with self.deeper():
            exponent = self.signed()
        if bare and name.kind == "name" and name.text not in self.bound:
            self.take_variable()  # A^2(x)
        if isinstance(exponent, Constant):
            return self.built(token, tree.power, base, exponent.value)
        line = tree.affine(exponent)
        if self.scope.variable != "n" or not line or not isinstance(base, Constant) or not base.value:
            raise refusal(self.scope.text, token.place, "an exponent that is not a rational number")
        ratio, factor = (self.built(token, tree.power, base, part) for part in line)
        if not isinstance(ratio, Constant):
            raise refusal(self.scope.text, token.place, "a root in a recurrence")
        return tree.multiply([factor, Geometric(ratio.value)])

    def atom(self) -> Node:
        token = self.next
        self.spend(1)
        if token.text in CLOSING:
            return self.bracket()
        if token.kind not in ("number", "root", "name"):
            raise self.fault(token, "a number, a letter or a bracket is expected here")
        self.at += 1
        if token.kind == "number":
            whole, _, decimals = token.text.partition(".")
            value = fmpq(fmpz(whole + decimals), fmpz(10) ** len(decimals))
            return self.built(token, tree.within_limits, Constant(value))
        if token.kind == "root":
            with self.deeper():
                base = self.atom() if self.next.text not in CLOSING else None
            return self.built(token, tree.power, base or self.bracket(), fmpq(1, ROOTS[token.text]))
        return self.name(token)

    def bracket(self) -> Node:
        if self.at in self.brackets:
            node, self.at = self.brackets.pop(self.at)
            return node
        closing = CLOSING[self.next.text]
        with self.deeper():
            self.at += 1
            node = self.sum()
        if self.next.text == ",":
            raise refusal(self.scope.text, self.next.place, "a function of two variables")
        if not self.take(closing):
            raise self.fault(self.next, f"an operator or {closing} is expected here")
        return node

    def name(self, token: Token) -> Node:
        if token.text in self.bound:
            if not isinstance(node := self.bound[token.text], Variable):
                self.spend(sum(1 for _ in node.walk()))
            return node
        if token.text in self.scope.definitions:
            return self.defined(token, self.scope.definitions[token.text])
        if token.text != self.scope.unknown:
            raise self.fault(token, f"{quoted(token.text)} is not defined")
        if self.scope.variable == "n":
            return self.term(token)
        argument = self.argument(self.scope.applied, self.scope.bare)
        if (argument or self.bound[self.scope.variable]) != Variable():
            raise refusal(self.scope.text, token.place, "the unknown at another argument")
        return Unknown()

    def take_variable(self) -> bool:
        """Pass over (x), if that comes next."""
        texts = [token.text for token in self.tokens[self.at : self.at + _CALL]]
        found = texts[0] in CLOSING and texts[1:] == [self.scope.variable, CLOSING[texts[0]]]
        self.at += _CALL * found
        return found

    def argument(self, applied: bool, bare: bool) -> Node | None:
        """Return the argument of the name just read. A bracket after a name may be a factor, as in G(G - 1).

        It is taken for one if it holds a sum that needs the bracket, and the name is not `applied` to an
        argument elsewhere, or is also written `bare`.
        """
        if self.next.text not in CLOSING:
            return None
        if (applied and not bare) or not self.sum_follows():
            return self.bracket()
        token, at, node = self.next, self.at, self.bracket()
        if _vanishes(node) and (applied or not node.has(Unknown)):
            raise self.fault(token, "this bracket may be an argument or a factor; write * before a factor")
        self.at, self.brackets[at] = at, (node, self.at)
        return None

    def arguments(self, token: Token, count: int) -> list[Node]:
        """Read the (x, A(x)) of a function of several variables."""
        wrong = self.fault(token, f"{quoted(token.text)} takes {count} arguments")
        if not self.take(*CLOSING):
            raise wrong
        with self.deeper():
            found = [self.sum()]
            while self.take(","):
                found.append(self.sum())
        if len(found) != count or not self.take(*CLOSING.values()):
            raise wrong
        return found

    def sum_follows(self) -> bool:
        """Whether the next bracket holds several summands."""
        depth = 0
        for i in range(self.at, len(self.tokens)):
            text = self.tokens[i].text
            depth += (text in CLOSING) - (text in CLOSING.values())
            if not depth or (depth == 1 and text in ("+", "-") and i > self.at + 1):
                break
        return depth > 0

    def defined(self, token: Token, definition: Definition) -> Node:
        if token.text in self.inside:
            raise refusal(self.scope.text, token.place, "a name that is defined by itself")
        variable = self.bound[self.scope.variable]
        if len(definition.parameters) > 1:
            arguments = self.arguments(token, len(definition.parameters))
        else:
            arguments = [self.argument(bool(definition.parameters), bare=False) or variable]
        if definition.implicit:
            solved = replace(self.scope.solve(token.text), argument=arguments[0])
            self.spend(sum(map(len, solved.coefficients)))
            return self.built(token, tree.within_limits, solved)
        bound = {self.scope.variable: variable}
        bound.update(zip(definition.parameters or (self.scope.variable,), arguments))
        with self.deeper():
            inside = (*self.inside, token.text)
            return _Parser(self.scope, definition.body, definition.end, bound, inside).whole()

    def term(self, token: Token) -> Node:
        """Read the index of a(n-1), a[n-1] or a_{n-1}."""
        if not self.take("_") and self.next.text not in CLOSING:
            raise self.fault(token, f"{quoted(token.text)} needs an index, as in a(n-1)")
        with self.deeper():
            line = tree.affine(self.atom())
        if not line or line[0] != 1 or line[1].q != 1:
            raise refusal(self.scope.text, token.place, "an index other than n plus an integer")
        if abs(line[1]) > limits.CLAIM_DEGREE:
            raise self.fault(token, f"a shift is over the limit of {limits.CLAIM_DEGREE:,}", LimitError)
        return Term(int(line[1].p))


def _vanishes(node: Node) -> bool:
    """Whether a formula is visibly a multiple of the variable."""
    if isinstance(node, Sum):
        return all(map(_vanishes, node.parts))
    if isinstance(node, Product):
        return any(map(_vanishes, node.parts))
    if isinstance(node, tree.Power):
        return node.exponent > 0 and _vanishes(node.base)
    return isinstance(node, Variable)
