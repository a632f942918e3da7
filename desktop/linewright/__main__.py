from linewright.cli import main

raise SystemExit(main())
