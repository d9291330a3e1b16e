"""From results, problems or a template's content to the bytes of a file."""
