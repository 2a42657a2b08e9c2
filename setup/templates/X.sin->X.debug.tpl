{
  "order": 12,
  "label": "The same, with standard error",
  "about": "As for X.dout, with standard error added after the output.",
  "action": "run",
  "program": "P",
  "arguments": "debug",
  "keepOnFailure": true,
  "withLog": true,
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
