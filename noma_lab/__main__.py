"""``python -m noma_lab`` is the ``noma-lab`` command."""

import sys

from noma_lab.cli import main

sys.exit(main())
