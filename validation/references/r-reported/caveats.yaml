# What a reader should know of these cases. The validation report shows it beside each.
version: 1
caveats:
  - caveat: transcribed
    why: >-
      A language model copied these from reports of defects. R was not run for them, so they count as literature.
