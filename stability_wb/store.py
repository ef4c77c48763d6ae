"""The one store of remembered results. A result is kept under the immutable inputs that made it."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Generic, ParamSpec, TypeVar
from weakref import WeakKeyDictionary, WeakSet

P = ParamSpec("P")
T = TypeVar("T")

_lock = threading.RLock()
_shelves: "WeakSet[Shelf[Any]]" = WeakSet()


class Shelf(Generic[T]):
    """The latest `entries` results of one calculation. Any thread may use it.

    size_of, most: a limit on their total size too, for results that differ much in it.
    """

    def __init__(
        self, entries: int, size_of: Callable[[T], int] | None = None, most: int = 0
    ) -> None:
        self._entries, self._size_of, self._most = entries, size_of, most
        self._results: OrderedDict[Hashable, T] = OrderedDict()
        with _lock:
            _shelves.add(self)

    def get(self, inputs: Hashable) -> T | None:
        """The result for `inputs`, or None if there is none."""
        with _lock:
            result = self._results.get(inputs)
            if result is not None:
                self._results.move_to_end(inputs)
            return result

    def put(self, inputs: Hashable, result: T) -> T:
        """Keep `result`. If another thread was first, return its result, so that all share one."""
        with _lock:
            result = self._results.setdefault(inputs, result)
            if len(self._results) > self._entries:
                self._results.popitem(last=False)
            while self._size_of and sum(map(self._size_of, self._results.values())) > self._most:
                self._results.popitem(last=False)
            return result

    def recall(self, inputs: Hashable, calculate: Callable[[], T]) -> T:
        """The result for `inputs`, calculated if need be. Nothing is kept of work that raises."""
        with _lock:
            if inputs in self._results:
                self._results.move_to_end(inputs)
                return self._results[inputs]
        return self.put(inputs, calculate())


def remembered(entries: int) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Keep the latest `entries` results of a function, by its arguments."""

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        shelf: Shelf[T] = Shelf(entries)

        @wraps(function)
        def recalled(*arguments: P.args, **keywords: P.kwargs) -> T:
            inputs = arguments, *keywords.items()
            return shelf.recall(inputs, lambda: function(*arguments, **keywords))

        return recalled

    return decorate


def per_mesh(entries: int) -> Callable[[Callable[..., T]], Callable[..., T]]:
    """As `remembered`, with a shelf for each first argument, which goes when that mesh does.

    A result must not refer to the mesh, or neither would ever be freed.
    """

    def decorate(function: Callable[..., T]) -> Callable[..., T]:
        shelves: WeakKeyDictionary[Any, Shelf[T]] = WeakKeyDictionary()

        @wraps(function)
        def recalled(mesh: Any, *inputs: Hashable) -> T:
            shelf = shelves.get(mesh) or shelves.setdefault(mesh, Shelf(entries))
            return shelf.recall(inputs, lambda: function(mesh, *inputs))

        return recalled

    return decorate


def forget_results() -> None:
    """Empty the store, as a benchmark or a check of the memory must."""
    with _lock:
        for shelf in list(_shelves):
            shelf._results.clear()
