"""Optional parts of the window. Each module or package here has an `install(window)`."""
