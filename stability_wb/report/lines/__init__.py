"""The lines plan as a sheet, a drawing and a table of offsets."""
