"""Plots, and the lettering on them."""
