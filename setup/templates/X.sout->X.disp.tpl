{
  "order": 15,
  "label": "Drawing commands",
  "about": "Runs display-P, which reads like a filter and writes a drawing. Its argument is the test's name.",
  "action": "run",
  "program": "display-P",
  "extra": "X.sin",
  "arguments": "name",
  "limits": "filter",
  "options": [
    "ftime",
    "fvmem",
    "ffsize"
  ]
}
