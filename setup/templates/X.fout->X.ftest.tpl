{
  "order": 10,
  "label": "Expected output, from this solution",
  "about": "Declares the present output right. It is made only when you ask for it, never on the way to a score.",
  "action": "copy",
  "onRequestOnly": true
}
