"""What a field is, and how values get in and out. Only this package tells fields apart."""
