"""Grades as JUnit XML: a suite for each student, a case for each exercise."""

import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from prover.grading.grades import Grade
from prover.sheets.marking import points

_FORBIDDEN = re.compile("[^\t\n\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_TAGS = {"wrong": "failure", "unanswered": "failure", "unknown": "error"}


def junit_xml(grades: Sequence[Grade]) -> str:
    root = Element("testsuites")
    for grade in grades:
        suite = SubElement(root, "testsuite", name=grade.student)
        for one in grade.exercises:
            case = SubElement(suite, "testcase", name=one.name, classname=grade.student)
            properties = SubElement(case, "properties")
            SubElement(properties, "property", name="score", value=points(one.score))
            SubElement(properties, "property", name="max_score", value=points(one.max_score))
            if tag := _TAGS.get(one.status):
                SubElement(case, tag, message=one.feedback.partition("\n")[0]).text = one.feedback
        if grade.problems:
            SubElement(suite, "system-err").text = "\n".join(grade.problems)
    for element in [root, *root]:
        for key, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
            element.set(key, str(len(list(element.iter(tag)))))
    indent(root)
    text = _FORBIDDEN.sub("\ufffd", tostring(root, encoding="unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'
