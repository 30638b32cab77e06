"""The JSON Schema of the ship file, for editors. It knows each key; `onboard check` knows how they bear on others."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue

from config.rule_sets import rule_sets
from config.ship import Ship


class _ForToml(GenerateJsonSchema):
    """TOML has no null: a key without a value is left out."""

    def nullable_schema(self, schema: Any) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> JsonSchemaValue:
        made = super().default_schema(schema)
        if made.get("default") is None or isinstance(made["default"], dict):
            made.pop("default", None)
        return made

    def tagged_union_schema(self, schema: Any) -> JsonSchemaValue:
        return {"oneOf": super().tagged_union_schema(schema)["oneOf"]}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def ship_schema_text() -> str:
    schema = Ship.model_json_schema(schema_generator=_ForToml)
    schema["$defs"]["Particulars"]["properties"]["rules"]["items"] = {"enum": list(rule_sets())}
    whole = {"$schema": _ForToml.schema_dialect, **schema, "title": "onboard ship file"}
    return json.dumps(whole, indent=1, ensure_ascii=False) + "\n"
