"""How the command line and the report split a corpus when they are not told."""

# Leave-one-out learns everything again for each work, so its time grows with the square of their number.
MOST_ONE_BY_ONE = 200
FOLDS = 10


def automatic_folds(n_works: int) -> int | None:
    """A number of folds, or None for leave-one-out."""
    return FOLDS if n_works > MOST_ONE_BY_ONE else None
