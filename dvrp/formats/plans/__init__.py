"""Plans as files: JSON, `.sol`, stop lists and GeoJSON."""
