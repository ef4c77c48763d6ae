"""FreeCAD documents, live or saved, read by their properties alone."""
