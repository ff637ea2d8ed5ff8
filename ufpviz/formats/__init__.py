"""Files: one module for each format."""

from __future__ import annotations

import json

from ufpviz.formats.files import FilePath, as_path, write_text
from ufpviz.formats.instance_json import instance_from_data, instance_to_data
from ufpviz.problem import Instance


def load(path: FilePath) -> Instance:
    return instance_from_data(json.loads(as_path(path).read_text(encoding="utf-8")))


def save_instance(instance: Instance, path: FilePath) -> None:
    write_text(path, json.dumps(instance_to_data(instance), ensure_ascii=False))
