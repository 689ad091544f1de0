"""The JSON Schemas of the settings files. `python -m aszf.schemas` renews the shipped ones."""

import ast
import inspect
import json
from collections.abc import Iterator
from itertools import pairwise

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core.core_schema import ModelSchema

from aszf.workflows.scaffold import SCAFFOLD
from builder.contracts.order import Order
from builder.files.atomic import write_file
from builder.settings.fields import Settings
from builder.settings.prices import PriceList
from builder.settings.provider import Library, Provider
from notify.assessment.change_file import ChangeFile

_MODELS: dict[str, type[Settings]] = {
    "library": Library,
    "provider": Provider,
    "plans": PriceList,
    "change": ChangeFile,
    "contract": Order,
}


class _WithFieldDocstrings(GenerateJsonSchema):
    """Describes each field by its docstring.

    pydantic's `use_attribute_docstrings` does the same, but parses the source at every import.
    """

    def model_schema(self, schema: ModelSchema) -> JsonSchemaValue:
        described = super().model_schema(schema)
        for table in reversed(schema["cls"].__mro__):
            for name, text in _field_docstrings(table) if issubclass(table, Settings) else ():
                key = schema["cls"].model_fields[name].alias or name
                if key in described["properties"]:
                    described["properties"][key]["description"] = text
        return described


def _field_docstrings(table: type[Settings]) -> Iterator[tuple[str, str]]:
    definition = ast.parse(inspect.getsource(table)).body[0]
    for statements in pairwise(ast.iter_child_nodes(definition)):
        match statements:
            case ast.AnnAssign(target=ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                yield name, inspect.cleandoc(text)


def schemas() -> dict[str, str]:
    """The text of each schema, by its file name."""
    files = {}
    for name, model in _MODELS.items():
        schema = model.model_json_schema(schema_generator=_WithFieldDocstrings)
        files[f"{name}.json"] = json.dumps(schema, ensure_ascii=False, indent=1) + "\n"
    return files


if __name__ == "__main__":
    for file, content in schemas().items():
        write_file(SCAFFOLD / "schemas" / file, content)
