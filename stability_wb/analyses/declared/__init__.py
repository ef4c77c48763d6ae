"""The declarations. Every module in this folder is found, and need be named nowhere else."""
