"""What differs on other people's machines: folders, code pages, permissions and upgrades."""

import tempfile

import nbformat

from ufpviz.course import site


def test_a_notebook_runs_under_a_long_temporary_folder(tmp_path, monkeypatch):
    (long := tmp_path / ("x" * 120)).mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(long))
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("6 * 7")]), tmp_path / "a.ipynb")
    assert site.run_notebook(tmp_path / "a.ipynb").cells[0].outputs[0].data["text/plain"] == "42"
