"""The report: its numbers, its plots, and its Markdown and HTML forms."""
