{
  "order": 2,
  "label": "Compile",
  "about": "Compiles a C++ program.",
  "action": "compile",
  "options": [
    "gcc-opt",
    "g++std",
    "lgsl",
    "lcrypto"
  ]
}
