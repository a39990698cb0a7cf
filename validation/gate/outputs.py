"""A check's result as plain text, Markdown and JUnit XML."""

import re
from xml.etree import ElementTree

import pandas as pd

from ..references.source import COOLPROP
from ..text import escape_markdown, markdown_table
from .check import CheckResult

_SHOWN = 8  # for each model; the JUnit file has them all


def _messages(result: CheckResult, label: str) -> list[str]:
    """The gravest first: lost answers, then the largest relative moves."""
    rows = result.findings[result.findings["model"] == label]
    size = ((rows["new"] - rows["old"]).abs() / (rows["old"].abs() + 1e-300)).fillna(float("inf"))
    return list(rows.loc[size.sort_values(ascending=False, kind="stable").index, "message"])


def _verdict(result: CheckResult) -> str:
    changed = result.findings["model"][lambda models: models != COOLPROP].nunique()
    if changed:
        count = f"{changed} of {len(result.models)}"
        return f"FAILED: {count} model(s) changed. If that is meant, run with --update."
    if not result.passed:
        return "FAILED: CoolProp changed. Run with --update, or with --allow-reference-change."
    return f"Passed: {len(result.models)} model(s) match the baseline."


def _details(result: CheckResult) -> list[str]:
    lines = []
    for label in (*result.models, COOLPROP):
        messages = _messages(result, label)
        lines += messages[:_SHOWN]
        if len(messages) > _SHOWN:
            lines.append(f"{label}: and {len(messages) - _SHOWN} smaller changes")
    return lines


def as_text(result: CheckResult) -> str:
    return "\n".join([*_details(result), *result.notes, _verdict(result)])


def as_markdown(result: CheckResult) -> str:
    counts = {label: len(_messages(result, label)) for label in (*result.models, COOLPROP)}
    outcomes = [f"{count} change(s)" if count else "unchanged" for count in counts.values()]
    table = markdown_table(pd.DataFrame({"Model": list(counts), "Result": outcomes}))
    details = "\n".join(f"- {escape_markdown(line)}" for line in (*result.notes, *_details(result)))
    return f"# Regression check\n\n**{_verdict(result)}**\n\n{table}\n\n{details}\n"


def as_junit(result: CheckResult) -> str:
    cases = {}
    for label in (*result.models, COOLPROP):
        allowed = label == COOLPROP and result.reference_may_change
        cases[label] = "skipped" if allowed else "failure", _messages(result, label)
    return _junit(cases)


def error_as_junit(message: str) -> str:
    return _junit({"baseline": ("error", [message])})


def _junit(cases: dict[str, tuple[str, list[str]]]) -> str:
    def legal(text: str) -> str:
        return re.sub(r"[\x00-\x08\x0b\x0c\x0e-\x1f]", "?", text)

    tags = [tag for tag, messages in cases.values() if messages]
    counts = {"tests": len(cases), "failures": tags.count("failure"), "errors": tags.count("error")}
    root = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(root, "testsuite", {k: str(n) for k, n in counts.items()})
    suite.set("name", "eos-models check")
    for label, (tag, messages) in cases.items():
        case = ElementTree.SubElement(suite, "testcase", classname="eos-models", name=legal(label))
        if messages:
            ElementTree.SubElement(case, tag, message=legal(messages[0])).text = legal(
                "\n".join(messages)
            )
    ElementTree.indent(root)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + ElementTree.tostring(root, "unicode") + "\n"
