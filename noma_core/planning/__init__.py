"""Service plans: where to hover and with what power, for rates in Mbit/s and a ceiling on loss."""
