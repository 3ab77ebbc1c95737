"""Text and files in; tables and files out."""
