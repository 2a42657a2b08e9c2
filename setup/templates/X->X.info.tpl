{
  "order": 21,
  "label": "Run, for information",
  "about": "Runs any program X, with any arguments and input, for information for people to read.",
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
