"""One file to one text, whatever its format."""
