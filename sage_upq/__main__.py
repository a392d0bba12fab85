"""``python -m sage_upq``."""

import sys

from sage_upq.cli import main

if __name__ == "__main__":
    sys.exit(main())
