{
  "order": 18,
  "label": "Run",
  "about": "Runs any program X, with any arguments and input, for its output.",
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
