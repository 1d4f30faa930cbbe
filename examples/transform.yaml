title: Changes of state
problems:
  - A: [1 2; -3 -4]
    B: [1; 1]
    C: [2 -1]
    D: 3
    P: [2 1; 1 1]
    task: transform
    parts:
      - text: As in the notes.
      - text: With the other meaning of P.
        convention: z=Px
  - text: A state equation of order three.
    task: transform
    A: [0 1 0; 0 0 1; 0 -2 -3]
    B: [0; 0; 1]
    P: [1 1 1; 0 -1 -2; 0 1 4]
