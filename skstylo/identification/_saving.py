"""A fitted identifier as JSON and arrays. docs/formats.md describes the file."""

import os
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from skstylo.exceptions import InputError
from skstylo.identification._calibration import Calibration
from skstylo.identification._cautions import TextChecks
from skstylo.identification._families import FEATURE_SETS, VIEWS, Block
from skstylo.identification._features import FeatureList
from skstylo.identification._learning import Counting, Learned
from skstylo.identification._model import Model
from skstylo.identification._space import Space
from skstylo.identification._testing import SelfTest
from skstylo.identification._wording import FAMILIES
from skstylo.io import read_model_file, save_model_file
from skstylo.text import EditionCheck, OverlapCheck, Replacements

FORMAT = 1
SUFFIX = ".skstylo"
_LONGEST_GRAM = 16
_TEST_COLUMNS = ["words", "n_works", "accuracy"]
_TEST_COLUMNS += [
    f"{verdict}_for_{who}" for verdict in ("likely", "none") for who in ("authors", "strangers")
]

Arrays = dict[str, NDArray[Any]]


def is_model(path: str | os.PathLike[str]) -> bool:
    """Whether a path names a saved model, by its ending ``.skstylo``."""
    return Path(path).suffix.lower() == SUFFIX and not Path(path).is_dir()


def save_model(
    learned: Learned,
    classes: NDArray,
    params: dict[str, Any],
    columns: Any,
    path: str | os.PathLike[str],
    force: bool,
) -> None:
    """Write a model. ``columns`` are the names or the number of a table's columns, and None for texts."""
    if not all(isinstance(author, str | int | float) for author in classes.tolist()):
        raise TypeError("Only authors that are strings or numbers can be saved. Fit with such labels.")
    record = {
        "authors": classes.tolist(),
        **params,
        "usual_words": learned.usual_words,
        "columns": columns.tolist() if isinstance(columns, np.ndarray) else columns,
    }
    arrays: Arrays = {"rates": learned.rates, "n_works": learned.n_works}
    test, counting, checks = learned.test, learned.counting, learned.checks
    for number, model in enumerate([learned.model, *(test.models if test else ())]):
        parts = {"columns": model.space.columns, "scaling": model.space.scaling}
        arrays |= _under(f"model{number}", parts | {"authors": model.authors, "weights": model.weights})
        arrays[f"model{number}/offsets"] = model.offsets
    if test:
        calibration = test.calibration
        record["test"] = {
            "n_works": calibration.n_works,
            "n_models": len(test.models),
            "outside": test.outside,
        }
        curves = [calibration.steps, calibration.slopes, calibration.levels]
        parts = {"curves": np.array([curve for curve in curves if curve is not None]), "scores": test.scores}
        arrays |= _under(
            "test", parts | {"passages": test.passages, "table": test.table.to_numpy(np.float64)}
        )
    if learned.known_rows is not None:
        arrays["known_rows"] = learned.known_rows
    if counting and checks:
        features = counting.features
        record["texts"] = {
            "features": counting.name,
            "replace": counting.replace.pairs,
            "part_size": counting.part_size,
            "blocks": [{"family": block.family, "view": block.view} for block in features.blocks],
            "common": features.common,
            "symbols": features.symbols,
        }
        arrays |= _under("grams", dict(enumerate(features.grams))) | {"floors": checks.floors}
        for name, check in (("editions", checks.editions), ("overlaps", checks.overlaps)):
            record[name], own = check.to_data()
            arrays |= _under(name, own)
    save_model_file(record, arrays, FORMAT, path, force=force)


def load_model(
    path: str | os.PathLike[str],
) -> tuple[Learned, NDArray, dict[str, Any], list[str] | int | None]:
    """What was learned, the authors, the estimator's parameters, and the columns of its table."""
    record, arrays = read_model_file(path, FORMAT)
    try:
        return _restore(record, arrays)
    except (KeyError, TypeError, ValueError, IndexError, AttributeError, OverflowError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:200].rstrip(".")
        raise InputError(f"{path}: the model is damaged ({cause}). Save or download it again.") from None


def _restore(record: dict[str, Any], arrays: Arrays) -> tuple[Learned, NDArray, dict[str, Any], Any]:
    """Compiled code trusts these arrays, so every shape and index is checked."""
    authors, columns = record["authors"], record["columns"]
    is_list = isinstance(authors, list) and len({type(author) for author in authors}) == 1
    _require(
        is_list and isinstance(authors[0], str | int | float) and len(set(authors)) == len(authors) > 1,
        "authors",
    )
    params: dict[str, Any] = {"outside": float(record["outside"]), "calibrate": bool(record["calibrate"])}
    usual = None if record["usual_words"] is None else float(record["usual_words"])
    _require(0 <= params["outside"] < 1 and (usual is None or 0 < usual < np.inf), "settings")
    counting = checks = test = known_rows = None
    if columns is None:
        counting = _counting(record["texts"], arrays)
        editions, overlaps = (
            kind.from_data(record[name], _within(name, arrays))
            for name, kind in (("editions", EditionCheck), ("overlaps", OverlapCheck))
        )
        checks = TextChecks(editions, overlaps, _array(arrays, "floors", np.float64, (4,)))  # type: ignore[arg-type]
        params |= {"features": counting.name, "replace": counting.replace.pairs or None}
        width = len(counting.features.block_of)
    else:
        columns = _strings(columns) if isinstance(columns, list) else int(columns)
        known_rows = _array(arrays, "known_rows", np.uint64, (None,))
        width = len(columns) if isinstance(columns, list) else columns
    model = _model(arrays, 0, width, len(authors))
    _require(len(model.authors) == len(authors) and len(model.space.columns) > 0, "weights")
    if "test" in record:
        test = _test(record["test"], arrays, width, len(authors))
    rates = _array(arrays, "rates", np.float16, model.weights.shape)
    n_works = _array(arrays, "n_works", np.intp, (len(authors),))
    classes = np.array(authors, dtype=object if isinstance(authors[0], str) else None)
    return Learned(model, rates, n_works, usual, test, counting, checks, known_rows), classes, params, columns


def _counting(record: dict[str, Any], arrays: Arrays) -> Counting:
    symbols, blocks, grams = _strings(record["symbols"]), [], []
    _require(len(set(symbols)) == len(symbols) and all(symbols), "symbols")
    _require(record["features"] in FEATURE_SETS and 0 < len(record["blocks"]) <= 100, "features")
    for number, block in enumerate(record["blocks"]):
        grams.append(_array(arrays, f"grams/{number}", np.int32, (None, None), len(symbols)))
        n_grams, order = grams[-1].shape
        is_read = block["view"] in VIEWS and (block["view"] != "typing" or record["features"] == "typed")
        _require(block["family"] in FAMILIES and is_read and 0 < order <= _LONGEST_GRAM, "features")
        blocks.append(Block(block["family"], block["view"], order, n_grams))
    _require(isinstance(record["replace"], list) and 50 <= int(record["part_size"]) <= 10_000, "settings")
    features = FeatureList(tuple(blocks), _strings(record["common"]), symbols, grams)
    return Counting(
        record["features"],
        Replacements(list(map(tuple, record["replace"]))),
        int(record["part_size"]),
        features,
    )


def _model(arrays: Arrays, number: int, width: int, n_authors: int) -> Model:
    own = _within(f"model{number}", arrays)
    columns, authors = (
        _array(own, "columns", np.int32, (None,), width),
        _array(own, "authors", np.intp, (None,), n_authors),
    )
    scaling = _array(own, "scaling", np.float32, (4, len(columns)))
    _require(len(authors) > 1 and all((np.diff(order) > 0).all() for order in (columns, authors)), "weights")
    _require((scaling[0] > 0).all(), "rates")
    weights = _array(own, "weights", np.float16 if number else np.float32, (len(authors), len(columns)))
    return Model(Space(columns, scaling), authors, weights, _array(own, "offsets", np.float64, authors.shape))


def _test(record: dict[str, Any], arrays: Arrays, width: int, n_authors: int) -> SelfTest:
    models = [_model(arrays, 1 + number, width, n_authors) for number in range(int(record["n_models"]))]
    steps, slopes, *levels = _array(arrays, "test/curves", np.float64, (None, None))
    passages = _array(arrays, "test/passages", np.int32, (None, 4))
    table = pd.DataFrame(arrays["test/table"].astype(np.float64), columns=_TEST_COLUMNS)
    in_order = len(steps) == len(table) > 0 and (np.diff(steps) > 0).all() and (slopes > 0).all()
    is_tested = int(record["n_works"]) > 0 and table["accuracy"].notna().any()
    _require(in_order and is_tested and np.isin(passages[:, 0], range(len(models))).all(), "test")
    calibration = Calibration(steps, slopes, levels[0] if levels else None, int(record["n_works"]))
    scores = _array(arrays, "test/scores", np.float32, (len(passages),))
    columns = table.astype({"words": int, "n_works": int}).to_dict("list")
    return SelfTest(calibration, columns, float(record["outside"]), models, passages, scores)


def _array(
    arrays: Arrays, name: str, dtype: Any, shape: tuple[int | None, ...], below: int | None = None
) -> NDArray:
    found = arrays[name]
    fits = found.ndim == len(shape) and all(
        size in (None, own) for size, own in zip(shape, found.shape, strict=True)
    )
    _require(fits and found.dtype.kind == np.dtype(dtype).kind, name)
    _require(below is None or ((found >= 0) & (found < below)).all(), name)
    with np.errstate(over="ignore"):
        found = np.array(found, dtype=dtype, order="C")
    _require(np.isfinite(found).all(), name)
    return found


def _strings(values: Any) -> list[str]:
    _require(isinstance(values, list) and all(isinstance(value, str) for value in values), "lists of words")
    return values


def _require(holds: Any, part: str) -> None:
    if not holds:
        raise ValueError(f"its {part} do not fit the rest")


def _under(folder: str, arrays: dict[Any, NDArray]) -> Arrays:
    return {f"{folder}/{name}": array for name, array in arrays.items()}


def _within(folder: str, arrays: Arrays) -> Arrays:
    return {name.partition("/")[2]: array for name, array in arrays.items() if name.startswith(f"{folder}/")}
