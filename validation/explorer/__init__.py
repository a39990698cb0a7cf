"""The explorer in the browser: a thin layer on the public interface. See docs/explorer.md."""
