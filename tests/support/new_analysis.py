"""The analysis that docs/development.md adds, as one more file among the declarations."""

import sys
from contextlib import contextmanager

from stability_wb.analyses import declaration, declared
from support.manual import CHECKOUT, blocks

(SOURCE,) = (code for _, code in blocks(CHECKOUT / "docs/development.md") if "declare(" in code)


@contextmanager
def reserve_buoyancy(folder):
    (folder / "reserve.py").write_text(SOURCE, encoding="utf-8")
    declared.__path__.append(str(folder))
    declaration._import_declarations.cache_clear()
    try:
        yield
    finally:
        declared.__path__.pop()
        declaration._declared.pop("reserve", None)
        sys.modules.pop(f"{declared.__name__}.reserve", None)
