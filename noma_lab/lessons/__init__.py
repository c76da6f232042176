"""The guided lessons of the Learn page."""
