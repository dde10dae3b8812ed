"""Write results whole, with the settings that made them."""
