{
  "order": 20,
  "label": "Run, with standard error",
  "about": "Runs any program X, with any arguments and input, for its output and standard error, even if it crashes.",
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
  ],
  "keepOnFailure": true,
  "withLog": true
}
