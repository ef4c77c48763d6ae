"""Sheets of subdivision and of the damaged ship."""
