"""From records, and nothing else, to the terminal, HTML, Markdown and CSV."""
