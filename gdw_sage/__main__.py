"""`python -m gdw_sage` is the command `gdw`."""

from gdw_sage.cli.main import run

if __name__ == "__main__":
    run()
