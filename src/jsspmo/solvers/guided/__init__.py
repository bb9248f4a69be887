"""`solve`: a memetic search whose local searches are guided by critical paths."""
