{
  "order": 17,
  "label": "Typeset",
  "about": "Typesets a statement with pdflatex. It may use the figures and other .tex files beside it.",
  "action": "typeset"
}
