"""Sheets of concept estimates, and of the studies behind them."""
