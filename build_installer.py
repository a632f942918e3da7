"""Make the installer for this machine in dist/, and test it as installed. See docs/installers.md."""

from installer.main import main

if __name__ == "__main__":
    raise SystemExit(main())
