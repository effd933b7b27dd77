"""A live day over HTTP. Every decision is the dispatcher's."""
