"""What the pages ask the server for, a file a page or topic."""
