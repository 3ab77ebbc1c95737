"""The `bandtoep` command: a thin layer over the library."""
