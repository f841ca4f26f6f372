# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: opensas
    sources: ["listing: kirha-ai/opensas", "quoted: kirha-ai/opensas"]
    why: >-
      These come through the records of opensas, a reimplementation of SAS. Its authors stored or quoted them as the
      output of SAS itself, which we cannot confirm.
