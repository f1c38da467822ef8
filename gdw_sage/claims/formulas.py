"""The grammar of one formula. What follows a name depends on its meaning, and is read in names.py.

sum     = product (("+" | "-") product)*
product = signed (("*" | "/") signed | power)*
signed  = ("+" | "-")* power
power   = atom ("^" signed)?
atom    = number | name | name bracket | name "(" sum ("," sum)+ ")" | root bracket | bracket
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import ParamSpec

from flint import fmpq, fmpz

from gdw_sage.claims import expressions as tree
from gdw_sage.claims.expressions import Constant, Geometric, Node, Term
from gdw_sage.claims.faults import fault, refusal
from gdw_sage.claims.scope import Scope
from gdw_sage.claims.tokens import CLOSING, ROOTS, Token
from gdw_sage.errors import GdwError, InputError, LimitError
from gdw_sage.model import limits

P = ParamSpec("P")


class Grammar(ABC):
    """A reader of the tokens of a formula that stops at the place `end` of the text."""

    def __init__(self, scope: Scope, tokens: Sequence[Token], end: int) -> None:
        self.scope, self.tokens, self.at = scope, [*tokens, Token("end", "", end)], 0
        self.brackets: dict[int, tuple[Node, int]] = {}  # those read ahead, with the place after each

    @abstractmethod
    def name(self, token: Token) -> Node:
        """Return what the name just read stands for, taking any index or arguments."""

    @abstractmethod
    def after_power_of(self, name: Token) -> None:
        """Take an argument that comes after the exponent, as in A^2(x)."""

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
        if bare and name.kind == "name":
            self.after_power_of(name)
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
