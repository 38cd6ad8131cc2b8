"""Results that span groups: percent of a reference, regressions, and how each model scores."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from reduction import statistics
from reduction.groups import HEADLINE
from reduction.quantities import LABELS
from reduction.results import GroupResult, ModelScore, Regression, SpecimenResult
from reduction.study import Specimen, Study
from reduction.study.model import Regress
from reduction.study.specimen import DEFORMATIONS
from userfiles.errors import InputError, nearest


def with_reference(groups: list[GroupResult], name: str | None) -> list[GroupResult]:
    """Each mean as a percentage of the reference group's: the one named, or the first of the same kind of
    test.
    """
    tested = defaultdict(list)
    for group in groups:
        if group.mean:
            tested[group.settings.test].append(group)
    references = {
        test: next((group for group in alike if name in (None, group.name)), None)
        for test, alike in tested.items()
        if len(alike) > 1
    }
    results = []
    for group in groups:
        if (reference := references.get(group.settings.test)) is None:
            results.append(group)
            continue
        means = reference.mean
        percent = {
            key: None if mean is None or not (base := means.get(key)) else 100 * mean / base
            for key, mean in group.mean.items()
        }
        results.append(replace(group, reference=reference.name, percent_of_reference=percent))
    return results


def with_shared_units_accepted(groups: list[GroupResult]) -> list[GroupResult]:
    """A unit that runs share with typed sheets is plainly the sheets', so ignoring it needs no warning."""
    read = [each for group in groups for each in group.specimens if each.source]
    if not any(notice.code == "unit-ignored" for each in read for notice in each.warnings):
        return groups
    sheets = [each.settings for each in read if each.source and each.source.path.suffix.lower() != ".h5"]
    of_sheets = {pair for sheet in sheets for pair in _units(sheet)}

    def accepted(result: SpecimenResult) -> SpecimenResult:
        if not _units(result.settings) <= of_sheets:
            return result
        return replace(
            result, warnings=tuple(each for each in result.warnings if each.code != "unit-ignored")
        )

    return [replace(group, specimens=tuple(map(accepted, group.specimens))) for group in groups]


def _units(specimen: Specimen) -> set[tuple[str, str]]:
    channels = {key: getattr(specimen, key) for key in ("load", *DEFORMATIONS)}
    return {(key, channel.unit) for key, channel in channels.items() if channel and channel.unit}


def _variables(specimen: Specimen) -> dict[str, float]:
    return {"plies": specimen.jacket.plies if specimen.jacket else 0, **specimen.variables}


def check_regressions(study: Study) -> None:
    known = {name for group in study.groups for specimen in group.specimens for name in _variables(specimen)}
    for wanted in study.heading.regress or ():
        for word, choices in ((wanted.result, LABELS.keys()), (wanted.on, known)):
            if word not in choices:
                raise InputError(
                    f'{study.path}: regress: "{word}" is no result or variable. '
                    f"{nearest(word, sorted(choices))}"
                )


def regressions(study: Study, groups: Sequence[GroupResult]) -> tuple[Regression, ...]:
    """Those asked for; by default, each kind of test's main result on every variable."""
    found: list[Regression] = []
    by_test = defaultdict(list)
    for specimen in (specimen for group in groups for specimen in group.specimens if specimen.counted):
        by_test[specimen.settings.test].append(specimen)
    for test, specimens in by_test.items():
        names = dict.fromkeys(name for specimen in specimens for name in specimen.settings.variables)
        by_default = [Regress(result=HEADLINE[test], on=name) for name in names]
        for wanted in by_default if study.heading.regress is None else study.heading.regress:
            pairs = (
                (_variables(each.settings).get(wanted.on), each.values.get(wanted.result))
                for each in specimens
            )
            points = [(x, y) for x, y in pairs if x is not None and y is not None]
            found.extend(statistics.regressions(test, wanted.result, wanted.on, points))
    return tuple(found)


def scores(groups: Sequence[GroupResult]) -> tuple[ModelScore, ...]:
    ratios = defaultdict(list)
    for specimen in (specimen for group in groups for specimen in group.specimens if specimen.counted):
        for comparison in specimen.comparisons:
            for key, ratio in comparison.ratios.items():
                if ratio is not None:
                    ratios[specimen.settings.test, comparison.model, key].append(ratio)
    return tuple(ModelScore(*names, statistics.summary(values)) for names, values in sorted(ratios.items()))
