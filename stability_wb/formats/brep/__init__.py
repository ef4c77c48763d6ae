"""STEP, IGES and BREP: exact surfaces, through OpenCASCADE without FreeCAD."""
