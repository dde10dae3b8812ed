"""Everything that a release promises, one promise to a line. Run this file to record new ones."""

import dataclasses
import importlib
import inspect
import pkgutil
import tempfile
import typing
from pathlib import Path

from click.testing import CliRunner
from made_up import AUTHORS, WORDS, made_up_text
from sklearn.base import BaseEstimator
from sklearn.utils import get_tags

import skstylo
from skstylo import attribution, cluster, evaluate, explain, text
from skstylo.cli._app import make_app

RECORD = Path(__file__).with_name("public_api.txt")

# Each gives a table whose columns are promised. K is the known folder and U a questioned text.
RUNS = [
    "demo",
    "identify K U",
    "identify K U --why",
    "roll K U --window 300 --step 300 --identify",
    "evaluate K --identify --folds 2",
    "attribute K U",
    "attribute K U --why",
    "verify K U --rounds 1",
    "roll K U --window 300 --step 300",
    "roll K U --window 300 --step 300 --stretches",
    "explain K austen bronte",
    "explain K austen bronte --delta cosine",
    "explain K austen bronte --delta burrows,quadratic",
    "explain K austen bronte --stability",
    "context K the austen",
    "zeta K austen bronte --sample-size 200",
    "cluster K",
    "consensus K --mfw 50,100",
    "network K --mfw 50,100",
    "evaluate K",
    "evaluate K --task clustering",
    "evaluate K --predictions",
    "evaluate K --confusion",
    "count K --mfw 3",
    "distances K",
]


def _parameters(path, function):
    yield path
    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "self"]
    for position, p in enumerate(parameters):
        if p.kind == p.VAR_KEYWORD and typing.get_origin(p.annotation) is typing.Unpack:
            yield from (f"{path}({name}=None)" for name in typing.get_args(p.annotation)[0].__annotations__)
        elif p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            default = "" if p.default is p.empty else f"={p.default!r}"
            yield f"{path}({p.name}{default})"
            if p.kind != p.KEYWORD_ONLY:
                yield f"{path}({p.name} at {position})"


def _members(path, cls):
    yield from _parameters(path, cls.__init__) if issubclass(cls, BaseEstimator) else [path]
    if dataclasses.is_dataclass(cls):
        yield from (f"{path}.{field.name}" for field in dataclasses.fields(cls) if field.name[0] != "_")
    ours = {name for base in cls.__mro__ if base.__module__.startswith("skstylo") for name in vars(base)}
    for name in ours:
        if name[0] != "_" and not name.endswith("_request"):
            member = getattr(cls, name)
            yield from (
                _parameters(f"{path}.{name}", member) if inspect.isfunction(member) else [f"{path}.{name}"]
            )


def python_names():
    yield from (f"skstylo.{name}" for name in skstylo.__all__)
    yield from (f"delta={name}" for name in skstylo.DELTAS)
    for found in pkgutil.iter_modules(skstylo.__path__, "skstylo."):
        if "._" not in found.name:
            module = importlib.import_module(found.name)
            for name in module.__all__:
                path, value = f"{found.name}.{name}", getattr(module, name)
                if inspect.isclass(value):
                    yield from _members(path, value)
                else:
                    yield from _parameters(path, value) if inspect.isfunction(value) else [path]


def flags():
    for name, command in make_app().commands.items():
        yield f"skstylo {name}"
        for parameter in command.params:
            for flag in (flag for flag in parameter.opts if flag.startswith("-")):
                yield f"skstylo {name} {flag}" + (
                    "" if parameter.default is None else f" [{parameter.default}]"
                )


def _columns(source, names):
    """The columns in order, without those that are named after the corpus's own texts, authors and words."""
    fixed = [
        name for name in names if name not in WORDS[:5] and not any(author in name for author in AUTHORS)
    ]
    return (f"{source}: column {position} is {name}" for position, name in enumerate(fixed))


def results(folder):
    known, unknown = folder / "known", folder / "anon.txt"
    known.mkdir()
    unknown.write_text(made_up_text("austen", "new", 600))
    for author in AUTHORS[:4]:
        for title in "ab":
            (known / f"{author}_{title}.txt").write_text(made_up_text(author, title, 600))
    for run in RUNS:
        arguments = [{"K": str(known), "U": str(unknown)}.get(word, word) for word in run.split()]
        printed = CliRunner().invoke(make_app(), [*arguments, "--format", "csv"], catch_exceptions=False)
        assert printed.exit_code == 0, printed.stderr
        yield from _columns(f"skstylo {run}", printed.stdout.splitlines()[0].split(","))

    corpus, question = skstylo.load_corpus(known), unknown.read_text()
    X, y = skstylo.TokenCounter().fit_transform(corpus.texts), corpus.authors
    for name in skstylo.__all__:
        if inspect.isclass(cls := getattr(skstylo, name)) and issubclass(cls, BaseEstimator):
            fitted = cls().fit(corpus.texts if get_tags(cls()).input_tags.string else X.toarray(), y)
            yield from (f"fitted {name}.{key}" for key in vars(fitted) if key[0] != "_" and key[-1] == "_")

    attributor = skstylo.Attributor().fit(corpus.texts, y)
    attributed, rolled = attributor.attribute([question]), attribution.roll(attributor, question, window=500)
    explainer, sides = skstylo.ContributionExplainer(mfw=100).fit(X, y), ("austen", "bronte")
    identifier = skstylo.AuthorIdentifier().fit(corpus.texts, y)
    identified, evidence = identifier.identify([question]), identifier.explain(question)
    frames = {
        "Identification.table": identified.table,
        "Identification.calibration": identified.calibration,
        "Evidence.to_frame": evidence.to_frame(),
        "Evidence.families": evidence.families,
        "Evidence.sentences": evidence.sentences,
        "evaluate_identification": evaluate.evaluate_identification(corpus.texts, y, cv=2),
        "Corpus.metadata": corpus.metadata,
        "Attribution.table": attributed.table,
        "Attribution.calibration": attributed.calibration,
        "RollingAttribution.windows": rolled.windows,
        "RollingAttribution.stretches": rolled.stretches,
        "Explanation.to_frame": explainer.explain(*sides).to_frame(),
        "why": explain.why(attributor, [question])[0].to_frame(),
        "bootstrap": explainer.bootstrap(*sides, n_resamples=10),
        "mfw_stability": explainer.mfw_stability(*sides),
        "removal": explainer.removal(*sides),
        "zeta": explain.zeta(corpus.texts[:2], corpus.texts[2:4], size=100).to_frame(),
        "concordance": text.concordance([question], "the"),
        "Network.edges": cluster.neighbor_network(X, mfw=[50]).edges,
        "evaluate_attribution": evaluate.evaluate_attribution(X, y, mfw=50),
        "evaluate_clustering": evaluate.evaluate_clustering(X, y, mfw=50),
        "pooled_predictions": evaluate.pooled_predictions(X, y, mfw=50),
    }
    for source, frame in frames.items():
        yield from _columns(source, frame.columns)


def promises():
    with tempfile.TemporaryDirectory() as folder:
        return {*python_names(), *flags(), *results(Path(folder))}


def recorded():
    return set(RECORD.read_text("utf-8").splitlines())


if __name__ == "__main__":
    # Promises are only ever added.
    RECORD.write_text("".join(f"{line}\n" for line in sorted(recorded() | promises())), "utf-8")
