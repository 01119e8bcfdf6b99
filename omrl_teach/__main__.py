"""`python -m omrl_teach` is the `omrl-teach` command."""

from .cli import main

if __name__ == "__main__":
    main()
