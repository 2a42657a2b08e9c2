name: The Largest Number
validation: custom
limits:
  memory: 256
