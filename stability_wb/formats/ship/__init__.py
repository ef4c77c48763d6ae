"""The ship file, and the loading of a whole ship from any file."""
