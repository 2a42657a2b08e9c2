{
  "order": 13,
  "label": "Backtrace",
  "about": "Runs the solution under a debugger, and shows the calls and source lines that led to a crash.",
  "action": "backtrace",
  "program": "P",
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
