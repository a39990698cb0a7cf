"""A check's result as plain text, Markdown and JUnit XML."""

import re
from xml.etree import ElementTree

import pandas as pd

from ..references.evaluation import COOLPROP
from ..text import escape_markdown, markdown_table
from .check import CheckResult
from .corrections import ABOUT_CORRECTED_TRANSPORT, CORRECTED_TRANSPORT

_SHOWN = 8  # for each model; the JUnit file has them all
# XML 1.0, section 2.2. Surrogates stand for the bytes of a file name that is not UTF-8.
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def _writable(text: str) -> str:
    """With "?" for each character that UTF-8 or XML cannot hold."""
    return _NOT_IN_XML.sub("?", text)


def _labels(result: CheckResult) -> list[str]:
    return list(dict.fromkeys([*result.models, *result.findings["model"], COOLPROP]))


def _findings(result: CheckResult, label: str) -> pd.DataFrame:
    """The gravest first: lost answers, then the largest relative moves."""
    rows = result.findings[result.findings["model"] == label]
    size = ((rows["new"] - rows["old"]).abs() / (rows["old"].abs() + 1e-300)).fillna(float("inf"))
    return rows.loc[size.sort_values(ascending=False, kind="stable").index]


def _verdict(result: CheckResult) -> str:
    labels = set(result.findings["model"]) - {COOLPROP}
    states = sum(result.states.get(label, 0) for label in result.models)
    checked = f"{states} states were checked."
    if result.passed:
        return f"Passed: {len(result.models)} model(s) match the baseline. {checked}"
    if changed := labels & set(result.models):
        cause = _what_changed(result, changed)
    elif labels:
        cause = f"{len(labels)} model(s) are not in the baseline. Add them with --update."
    elif len(result.findings) and not result.reference_may_change:
        cause = "CoolProp changed. Run with --update, or with --allow-reference-change."
    else:
        cause = "a plugin did not load."
    return f"FAILED: {cause} {checked}"


def _what_changed(result: CheckResult, changed: set[str]) -> str:
    is_corrected = result.findings["cause"] != ""
    unexplained = changed & set(result.findings.loc[~is_corrected, "model"])
    count = f"{len(unexplained or changed)} of {len(result.models)} model(s)"
    if not unexplained:
        return (
            f"{count} differ by the {CORRECTED_TRANSPORT}, and in nothing else. "
            "To accept that, run with --update."
        )
    beyond = f" in more than the {CORRECTED_TRANSPORT}" if is_corrected.any() else ""
    return f"{count} changed{beyond}. If that is meant, run with --update."


def _details(result: CheckResult) -> list[str]:
    """For each model, where it changed and the worst change of each of a few properties."""
    lines = []
    changed = set(result.findings["model"])
    for label in (label for label in _labels(result) if label in changed):
        rows = _findings(result, label)
        corrected, rows = rows[rows["cause"] != ""], rows[rows["cause"] == ""]
        if len(corrected):
            lines.append(_about_corrected(label, corrected))
        shown = rows.drop_duplicates(["kind", "property"])[:_SHOWN]
        lines += [*filter(None, [result.extents.get(label)]), *shown["message"]]
        if len(rows) > len(shown):
            others = [name for name in rows.drop(shown.index)["property"].unique() if name]
            where = f", in {', '.join(others)}" if others else ""
            lines.append(f"{label}: and {len(rows) - len(shown)} more changes{where}")
    return lines


def _about_corrected(label: str, rows: pd.DataFrame) -> str:
    largest = (rows["new"] / rows["old"] - 1.0).abs().groupby(rows["property"], sort=False).max()
    sizes = (
        name if pd.isna(size) else f"{name} by up to {100 * size:.3g} %"
        for name, size in largest.items()
    )
    return (
        f"{label}: {CORRECTED_TRANSPORT} changed {len(rows)} values: {', '.join(map(str, sizes))}"
    )


def as_text(result: CheckResult) -> str:
    return "\n".join([*_details(result), *result.notes, _verdict(result)])


def as_markdown(result: CheckResult) -> str:
    counts = {label: int((result.findings["model"] == label).sum()) for label in _labels(result)}
    columns = {
        "Model": list(counts),
        "Result": [f"{count} change(s)" if count else "unchanged" for count in counts.values()],
        "States": [result.states.get(label, 0) for label in counts],
    }
    lines = *result.plugin_failures, *result.notes, *_details(result)
    details = "\n".join(f"- {escape_markdown(line)}" for line in lines)
    table = markdown_table(pd.DataFrame(columns))
    return _writable(f"# Regression check\n\n**{_verdict(result)}**\n\n{table}\n\n{details}\n")


def as_junit(result: CheckResult) -> str:
    cases = {}
    for label in _labels(result):
        allowed = label == COOLPROP and result.reference_may_change
        rows = _findings(result, label)
        messages = list(rows.loc[rows["cause"] == "", "message"])
        if corrected := list(rows.loc[rows["cause"] != "", "message"]):
            messages += [ABOUT_CORRECTED_TRANSPORT, *corrected]
        cases[label] = "skipped" if allowed else "failure", messages
    if result.plugin_failures:
        cases["--plugin"] = "skipped" if result.passed else "error", list(result.plugin_failures)
    return _junit(cases)


def error_as_markdown(message: str) -> str:
    return _writable(f"# Regression check\n\n**Not run.** {escape_markdown(message)}\n")


def error_as_junit(message: str) -> str:
    return _junit({"baseline": ("error", [f"Not run. {message}"])})


def _junit(cases: dict[str, tuple[str, list[str]]]) -> str:
    tags = [tag for tag, messages in cases.values() if messages]
    counts = {"tests": len(cases), "failures": tags.count("failure"), "errors": tags.count("error")}
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", {k: str(n) for k, n in counts.items()})
    suite.set("name", "eos-models check")
    for label, (tag, messages) in cases.items():
        case = ElementTree.SubElement(suite, "testcase", classname="eos-models", name=label)
        if messages:
            ElementTree.SubElement(case, tag, message=messages[0]).text = "\n".join(messages)
    ElementTree.indent(root)
    body = _writable(ElementTree.tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="utf-8"?>\n{body}\n'
