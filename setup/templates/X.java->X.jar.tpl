{
  "order": 3,
  "label": "Compile",
  "about": "Compiles a Java program to one archive of all its classes.",
  "action": "compile"
}
