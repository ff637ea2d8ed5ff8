"""Everything that is drawn. Nothing above imports this until something is shown."""
