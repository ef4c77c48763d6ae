"""Adding the optional packages to FreeCAD's Python. Only `dialog` needs FreeCAD or Qt."""
