"""`python -m grassview` is the `grassview` command."""

from grassview.cli.main import main

if __name__ == "__main__":
    raise SystemExit(main())
