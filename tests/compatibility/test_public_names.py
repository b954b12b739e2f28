"""Every name, attribute, parameter, flag and JSON key of an earlier release is still there."""

import json
from functools import cache
from pkgutil import resolve_name

import pytest
from support import releases
from support.paths import SAMPLES

PROMISES = {
    path.stem.replace("promises-", "release "): json.loads(path.read_text())
    for path in sorted(SAMPLES.glob("promises-*.json"))
}
each_release = pytest.mark.parametrize("promised", PROMISES.values(), ids=list(PROMISES))
json_keys = cache(releases.json_keys)


def missing(promised, present):
    """The promised names that are gone, each with its owner."""
    return [
        f"{owner}: {name}"
        for owner, names in promised.items()
        for name in names
        if name not in present(owner)
    ]


def test_both_releases_are_recorded():
    assert {"release 1", "release 2"} <= PROMISES.keys()


@each_release
def test_every_name_is_still_exported(promised):
    assert set(promised["names"]) - releases.public_names().keys() == set()


@each_release
def test_every_class_keeps_its_attributes_and_methods(promised):
    def present(path):
        return {*dir(resolve_name(path)), *releases.attributes(resolve_name(path))}

    assert missing(promised["attributes"], present) == []


@each_release
def test_every_call_still_fits(promised):
    faults = []
    for path, old in promised["parameters"].items():
        try:
            new = releases.parameters(resolve_name(path))
        except AttributeError:
            faults.append(f"{path} is gone")
            continue
        if new["positional"][: len(old["positional"])] != old["positional"]:
            faults.append(f"{path} takes {new['positional']} in place of {old['positional']}")
        faults += [f"{path} lacks {name}" for name in old["named"] if name not in new["named"]]
        faults += [
            f"{path} now needs {name}" for name in new["required"] if name not in old["required"]
        ]
    assert faults == []


@each_release
def test_every_command_keeps_its_flags(promised):
    flags = releases.flags()
    assert missing(promised["flags"], lambda command: flags.get(command, ())) == []


@each_release
def test_the_json_keeps_its_keys(promised):
    assert missing(promised["json_keys"], json_keys) == []
