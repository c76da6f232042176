"""Serving: the app factory, routes, cache and headers."""
