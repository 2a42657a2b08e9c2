{
  "order": 11,
  "label": "Output with debugging arguments",
  "about": "Runs the solution with the arguments of the option debug, and keeps its output even if it crashes.",
  "action": "run",
  "program": "P",
  "arguments": "debug",
  "keepOnFailure": true,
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
