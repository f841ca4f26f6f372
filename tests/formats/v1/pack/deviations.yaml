version: 1
deviations:
  - {id: sample-deviation, software: none, cause: An example., proof: The closed form., effect: None.}
