"""Reads the TOML settings files into validated, frozen pydantic models.

`load` finds a provider's files, and `toml` parses them and reports each fault with its line. The
models are in `provider` (provider.toml and aszf.toml, with `branding`, `delivery` and `retention`)
and in `prices` (plans.toml, with `plans`). `fields` has the field types of them all.
"""
