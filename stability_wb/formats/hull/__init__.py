"""Files that hold a bare hull."""
