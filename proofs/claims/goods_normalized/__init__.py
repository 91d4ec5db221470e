"""The claim `goods-normalized`."""
