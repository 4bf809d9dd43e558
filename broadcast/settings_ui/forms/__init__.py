"""Forms that turn what a focal point types into changes."""
