"""One reader a format. Each returns a `Log`, and leaves judging it to `assembly`."""
