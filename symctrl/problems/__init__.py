"""Problems, and reading what people type."""
