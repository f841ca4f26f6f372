"""Internal: the validation run, and a site's own reference packs. `fourfold` itself exports these names."""

from fourfold.qualify._pack_import import import_pack
from fourfold.qualify._pack_new import new_pack
from fourfold.qualify._run import Validation, validate

__all__ = ["Validation", "import_pack", "new_pack", "validate"]
