"""The loading sheet that the condition's panel edits."""
