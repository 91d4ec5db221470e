"""The claim `goods-impossibility`."""
