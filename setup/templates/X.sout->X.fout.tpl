{
  "order": 8,
  "label": "Filtered output",
  "about": "Makes the output that is compared. The filter reads X.sin on standard input and X.sout on descriptor 3; without one, X.sout is copied.",
  "action": "run",
  "program": "filter-P",
  "fallback": "copy",
  "extra": "X.sin",
  "limits": "filter",
  "options": [
    "ftime",
    "fvmem",
    "ffsize"
  ]
}
