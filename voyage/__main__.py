"""`python -m voyage` is the `voyage` command."""

from voyage.cli import main

if __name__ == "__main__":
    main(prog_name="voyage")
