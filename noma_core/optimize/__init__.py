"""Searches for the best power split and UAV position."""
