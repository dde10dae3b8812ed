"""``python -m skstylo``."""

from skstylo.cli import main

if __name__ == "__main__":
    main()
