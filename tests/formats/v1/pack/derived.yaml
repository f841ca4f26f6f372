version: 1
derived:
  - {ids: [sample/derived], fields: [estimate], why: An example.}
