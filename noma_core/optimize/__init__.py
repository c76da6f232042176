"""Searches for the best power split and drone position."""
