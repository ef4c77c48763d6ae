"""Deterministic damage stability: MARPOL I/28, IBC, IGC and ICLL 27."""
