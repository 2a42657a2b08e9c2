{
  "order": 1,
  "label": "Compile",
  "about": "Compiles a C program.",
  "action": "compile",
  "options": [
    "gcc-opt",
    "gcc-ped",
    "lgsl",
    "lcrypto"
  ]
}
