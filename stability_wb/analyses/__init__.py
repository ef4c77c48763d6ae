"""Each analysis, declared once for the command line, the dock and the booklet."""
