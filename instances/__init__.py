"""The public benchmark instances; see README.md for their authors."""
