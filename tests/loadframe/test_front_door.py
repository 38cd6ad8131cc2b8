import importlib
import subprocess
import sys

import click
import pytest

from loadframe.cli import COMMANDS


def test_the_overview_lists_every_command_and_no_other():
    modules = {module for module, _ in COMMANDS.values()}
    registered = {
        command.name: module
        for module in modules
        for command in vars(importlib.import_module(f"loadframe.cli.{module}")).values()
        if isinstance(command, click.Command)
    }
    assert registered == {name: module for name, (module, _) in COMMANDS.items()}


def test_help_imports_no_library():
    command = [sys.executable, "-X", "importtime", "-m", "loadframe", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "reduce" in done.stdout
    assert not [name for name in ("click", "numpy", "pydantic") if name in done.stderr]


@pytest.mark.parametrize(
    ("word", "status", "said"), [("--version", 0, "Loadframe 0."), ("reduse", 2, '"reduce"')]
)
def test_version_and_a_mistyped_command(cli, word, status, said):
    done = cli(word)
    assert (done.status, said in done.out + done.err) == (status, True)


def test_a_mistyped_flag_is_bad_input_and_names_the_right_one(cli):
    done = cli("inspect", "a.csv", "--jsn")
    assert (done.status, done.out, "--json" in done.err) == (2, "", True)


def test_ctrl_c_does_not_pass_for_a_study_with_some_failures(cli, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("reduction.study.load_study", interrupted)
    assert cli("reduce", "study.toml").status == 130
