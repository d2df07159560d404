"""`python -m yomiseq`."""

from yomiseq.cli.main import main

raise SystemExit(main())
