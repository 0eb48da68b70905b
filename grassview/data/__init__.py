"""Tables as they were read, and the datasets that are made of them."""
