"""A stand-in for numpy 1 on Windows, where the default integer has 32 bits and `intp` has 64.

Import it before `stability_wb`, in a process of its own, or give pytest `-p support.int32_numpy`.
It rewrites the package's modules as they load. A product that Windows would wrap round in silence
raises OverflowError here.
"""

import ast
import builtins
import operator
import sys
from importlib.machinery import SourceFileLoader

import numpy as np

assert np.__version__.startswith("1."), "numpy 2 has 64 bits on Windows too"
assert "stability_wb" not in sys.modules

_TAKE_A_TYPE = "zeros", "ones", "empty", "frombuffer", "fromiter", "zeros_like", "full_like"
# For those that infer a type, the arguments that they infer it from.
_INFER_A_TYPE = {
    **dict.fromkeys(("array", "asarray", "cumsum", "sum", "prod", "repeat", "tile"), slice(1)),
    **dict.fromkeys(("full", "where"), slice(1, None)),
    "arange": slice(None),
}


def _has_64_bits(value):
    if isinstance(value, list | tuple):
        return any(map(_has_64_bits, value))
    return getattr(value, "dtype", None) == np.int64


def _narrowed(result, sources):
    is_wide = isinstance(result, np.ndarray) and result.dtype == np.int64
    if is_wide and not _has_64_bits(sources) and np.abs(result).max(initial=0) < 2**31:
        return result.astype(np.int32)
    return result


def _call(function, arguments, options, sources=None):
    result = function(
        *(np.int32 if each is int else each for each in arguments),
        **{name: np.int32 if each is int else each for name, each in options.items()},
    )
    is_typed = "dtype" in options or any(isinstance(each, type | np.dtype) for each in arguments)
    return result if is_typed or sources is None else _narrowed(result, sources)


class _Windows:
    """What the rewritten modules have as `np`."""

    def __getattr__(self, name):
        real = getattr(np, name)
        if name in _TAKE_A_TYPE:
            return lambda *given, **options: _call(real, given, options)
        if name in _INFER_A_TYPE:
            return lambda *given, **options: _call(real, given, options, given[_INFER_A_TYPE[name]])
        return real

    @staticmethod
    def method(owner, name, *given, **options):
        infers = name != "astype" and isinstance(owner, np.ndarray)
        return _call(getattr(owner, name), given, options, [owner] if infers else None)

    @staticmethod
    def product(name, left, right):
        multiply = getattr(operator, name)
        result = multiply(left, right)
        if getattr(result, "dtype", None) == np.int64:
            # A tuple of Python's integers becomes an array of the default type.
            operands = [each for each in (left, right) if isinstance(each, np.ndarray)]
            has_tuple = isinstance(left, tuple) or isinstance(right, tuple)
            if has_tuple and not _has_64_bits(operands):
                result = result.astype(np.int32)
        if getattr(result, "dtype", None) == np.int32:
            exact = multiply(np.asarray(left, float), np.asarray(right, float))
            if np.abs(exact).max(initial=0) >= 2**31:
                raise OverflowError("this product does not fit 32 bits")
        return result


def _windows_call(name, *arguments, keywords=()):
    function = ast.Attribute(ast.Name("_windows_numpy", ast.Load()), name, ast.Load())
    return ast.Call(function, list(arguments), list(keywords))


class _Rewriter(ast.NodeTransformer):
    def visit_Import(self, node):
        is_numpy = ast.unparse(node) == "import numpy as np"
        return ast.parse("np = _windows_numpy").body[0] if is_numpy else node

    def visit_Call(self, node):
        self.generic_visit(node)
        match node.func:
            case ast.Attribute(value=ast.Name(id="np")):
                return node
            case ast.Attribute(value=owner, attr="astype" | "cumsum" | "sum" as name):
                given = owner, ast.Constant(name), *node.args
                call = _windows_call("method", *given, keywords=node.keywords)
                return ast.copy_location(call, node)
        return node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if name := {ast.Mult: "mul", ast.MatMult: "matmul"}.get(type(node.op)):
            call = _windows_call("product", ast.Constant(name), node.left, node.right)
            return ast.copy_location(call, node)
        return node


def _get_code(loader, name, plain=SourceFileLoader.get_code):
    # numba cannot compile the rewritten calls.
    if not name.startswith("stability_wb") or name.endswith(("numba_kernel", "roll_compiled")):
        return plain(loader, name)
    tree = _Rewriter().visit(ast.parse(loader.get_data(loader.path)))
    return compile(ast.fix_missing_locations(tree), loader.path, "exec")


builtins._windows_numpy = _Windows()
SourceFileLoader.get_code = _get_code
