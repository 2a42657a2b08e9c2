{
  "order": 7,
  "label": "Solution's output",
  "about": "Runs the solution on a test, without arguments.",
  "action": "run",
  "program": "P",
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
