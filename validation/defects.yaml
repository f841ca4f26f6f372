# Faults found in a released fourfold. An entry is never removed, and has these keys:
#   id, text (what went wrong, and when), affects (the versions), workaround, and fixed_in once it is mended.
version: 1
defects: []
