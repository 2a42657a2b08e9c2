{
  "order": 22,
  "label": "Run, for a drawing",
  "about": "Runs any program X, with any arguments and input, for a drawing.",
  "action": "run",
  "program": "X",
  "arguments": "any",
  "options": [
    "stime",
    "sjtime",
    "sptime",
    "svmem",
    "java-ms",
    "java-ss",
    "sfsize",
    "java-ea"
  ]
}
