"""Sheets of the bare hull."""
