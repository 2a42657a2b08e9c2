{
  "order": 4,
  "label": "Compile",
  "about": "Checks a Python program's syntax, and compiles it to byte code.",
  "action": "compile"
}
