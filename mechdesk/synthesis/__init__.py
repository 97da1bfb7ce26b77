"""From a target and its limits to verified candidates."""
