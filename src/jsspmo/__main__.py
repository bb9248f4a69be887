"""`python -m jsspmo`."""

from jsspmo.cli import main

if __name__ == "__main__":
    main()
