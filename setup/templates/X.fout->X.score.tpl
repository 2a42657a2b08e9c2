{
  "order": 9,
  "label": "Score",
  "about": "Compares the filtered output with the expected one, X.ftest.",
  "action": "compare",
  "extra": "X.ftest",
  "options": [
    "scoring-blank",
    "scoring-case",
    "scoring-column",
    "scoring-places",
    "scoring-integer",
    "scoring-zeros",
    "scoring-sign",
    "scoring-float",
    "scoring-abs",
    "scoring-rel"
  ]
}
