"""A study, its stored results, and the metamodel fitted to them."""
