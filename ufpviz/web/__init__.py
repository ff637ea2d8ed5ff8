"""What runs in a browser: the player, the editor, their pages and widgets, and the charts."""
