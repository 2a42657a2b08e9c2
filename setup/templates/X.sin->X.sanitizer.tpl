{
  "order": 14,
  "label": "Sanitizer report",
  "about": "Runs a C or C++ solution with checks for bad memory accesses and undefined behaviour.",
  "action": "sanitizer",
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
