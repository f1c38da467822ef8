"""Directed graphs, given by the function that lists the successors of a node."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> set[Node]:
    """Return the roots and all that can be reached from them."""
    found = set(roots)
    pending = list(found)
    while pending:
        fresh = set(successors(pending.pop())) - found
        found |= fresh
        pending += fresh
    return found


def components(nodes: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> list[list[Node]]:
    """Return the strongly connected components, each before those that it leads to. This is Tarjan's way.

    >>> components([0, 1, 2], {0: [1], 1: [0], 2: [1]}.get)
    [[2], [0, 1]]
    """
    lowest: dict[Node, int] = {}  # the earliest place in `open_nodes` that a node is known to reach
    open_nodes: list[Node] = []
    closed: set[Node] = set()
    found: list[list[Node]] = []
    path: list[tuple[Node, int, Iterator[Node]]] = []

    def enter(node: Node) -> None:
        lowest[node] = len(open_nodes)
        path.append((node, len(open_nodes), iter(successors(node))))
        open_nodes.append(node)

    for root in nodes:
        if root not in lowest:
            enter(root)
        while path:
            node, place, rest = path[-1]
            for following in rest:
                if following not in lowest:
                    enter(following)
                    break
                if following not in closed:
                    lowest[node] = min(lowest[node], lowest[following])
            else:
                path.pop()
                if lowest[node] == place:
                    found.append(open_nodes[place:])
                    closed.update(open_nodes[place:])
                    del open_nodes[place:]
                else:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[node])
    return found[::-1]
