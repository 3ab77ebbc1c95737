"""One file a method. The functions take a `Band` and checked arguments, and work over any field."""
