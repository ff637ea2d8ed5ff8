"""Everything that is seen. A scene is worked out once; the browser and matplotlib both paint it."""
