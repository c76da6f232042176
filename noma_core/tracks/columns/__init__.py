"""Plain tables, the only files in which the meaning of a column is guessed."""
