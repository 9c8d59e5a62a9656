"""``python -m frameapp``"""

import sys

from frameapp.cli.main import main

sys.exit(main())
