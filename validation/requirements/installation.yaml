# The installed software.
version: 1
requirements:
  - id: FF-INST-001
    text: fourfold shall be installed with exactly the files of its wheel, and be the package that Python imports.
    factors: {severity: high, likelihood: low, detectability: low}
    because: An edited file could change any result.
    since: 0.1.0
  - id: FF-INST-002
    text: fourfold shall run on a Python and on dependencies within its declared ranges.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: Another version of a numerical library may compute differently.
    since: 0.1.0
  - id: FF-INST-003
    text: fourfold shall hold exactly the reference packs that its inventory lists.
    factors: {severity: medium, likelihood: low, detectability: low}
    because: A changed or lost reference would weaken the evidence unseen.
    since: 0.1.0
