{
  "order": 16,
  "label": "Drawing",
  "about": "Draws a .disp file.",
  "action": "draw"
}
