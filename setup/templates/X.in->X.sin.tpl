{
  "order": 6,
  "label": "Solution's input",
  "about": "Makes the input that the solution reads. The generator expands the test; without one, lines that start with !! are left out.",
  "action": "run",
  "program": "generate-P",
  "fallback": "strip-comments",
  "limits": "generator",
  "options": [
    "gtime",
    "gvmem",
    "gfsize"
  ]
}
