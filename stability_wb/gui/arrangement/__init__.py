"""The arrangement view: a tab beside the 3D view, on which bulkheads are drawn and judged."""
