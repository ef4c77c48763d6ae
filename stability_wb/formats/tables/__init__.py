"""Tables and lists, as people type them and spreadsheets save them."""
