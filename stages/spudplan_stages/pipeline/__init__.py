"""The stages around the plugins: finding them, feeding them, checking and caching their output."""
