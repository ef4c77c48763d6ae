"""Sheets of the loaded, intact ship."""
