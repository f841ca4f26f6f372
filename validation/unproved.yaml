version: 1
unproved: {}
