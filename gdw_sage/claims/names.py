"""Read a formula with its names: the unknown and its argument, the terms a(n-1), and what is defined."""

from collections.abc import Sequence
from dataclasses import replace

from gdw_sage.claims import expressions as tree
from gdw_sage.claims.expressions import Node, Product, Solution, Sum, Term, Unknown, Variable
from gdw_sage.claims.faults import fault, refusal
from gdw_sage.claims.formulas import Grammar
from gdw_sage.claims.scope import Definition, Scope, is_bare
from gdw_sage.claims.solutions import solution
from gdw_sage.claims.tokens import CLOSING, Token
from gdw_sage.errors import GdwError, LimitError, quoted
from gdw_sage.model import limits

_CALL = 3  # tokens in an argument such as (x)


def formula(scope: Scope, tokens: Sequence[Token], end: int) -> Node:
    """Return the tree of a formula that stops at this place of the text."""
    return _Reader(scope, tokens, end, {scope.variable: Variable()}, ()).whole()


def _solve(scope: Scope, name: str) -> Solution:
    """Return the series that an implicit definition gives."""
    if name in scope.solved:
        return scope.solved[name]
    definition = scope.definitions[name]
    (variable,) = definition.parameters or (scope.variable,)
    inner = replace(
        scope,
        variable=variable,
        unknown=name,
        definitions={key: other for key, other in scope.definitions.items() if not other.implicit},
        applied=bool(definition.parameters),
        bare=is_bare(name, definition.body),
    )
    at = [token.text for token in definition.body].index("=")
    left = formula(inner, definition.body[:at], definition.body[at].place)
    right = formula(inner, definition.body[at + 1 :], definition.end)
    scope.budget, scope.ambiguous = inner.budget, inner.ambiguous
    try:
        scope.solved[name] = solution(name, tree.subtract(left, right), definition.start)
    except GdwError as error:
        raise fault(scope.text, definition.body[0].place, str(error), type(error)) from None
    return scope.solved[name]


class _Reader(Grammar):
    """`bound` has the variable and any parameters; the formula lies `inside` these definitions."""

    def __init__(
        self, scope: Scope, tokens: Sequence[Token], end: int, bound: dict[str, Node], inside: tuple[str, ...]
    ) -> None:
        super().__init__(scope, tokens, end)
        self.bound, self.inside = bound, inside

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

    def after_power_of(self, name: Token) -> None:
        texts = [token.text for token in self.tokens[self.at : self.at + _CALL]]
        applied = texts[0] in CLOSING and texts[1:] == [self.scope.variable, CLOSING[texts[0]]]
        if applied and name.text not in self.bound:
            self.at += _CALL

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
            solved = replace(_solve(self.scope, token.text), argument=arguments[0])
            self.spend(sum(map(len, solved.coefficients)))
            return self.built(token, tree.within_limits, solved)
        bound = {self.scope.variable: variable}
        bound.update(zip(definition.parameters or (self.scope.variable,), arguments))
        with self.deeper():
            inside = (*self.inside, token.text)
            return _Reader(self.scope, definition.body, definition.end, bound, inside).whole()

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
