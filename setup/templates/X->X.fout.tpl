{
  "order": 19,
  "label": "Run, for comparing",
  "about": "Runs any program X, with any arguments and input, for an output to compare.",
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
