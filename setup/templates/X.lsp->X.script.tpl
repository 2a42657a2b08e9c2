{
  "order": 5,
  "label": "Check",
  "about": "Checks that a Lisp program's parentheses match. It runs as a script, so the result is a copy.",
  "action": "compile"
}
