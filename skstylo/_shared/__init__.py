"""Plumbing that every other module may use. It knows nothing of stylometry."""
