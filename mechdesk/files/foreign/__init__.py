"""Mechanisms from other programs. Each reader fills a `Draft`, which names what it cannot hold."""
