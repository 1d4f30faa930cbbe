title: Homework 3
course: Modern Control Theory
problems:
  - task: expm
    A: [0 1; -3 -4]
    method: laplace
    points: 10

  - task: expm
    A: [0 1 0; 0 0 1; -2 -5 -4]
    method: cayley-hamilton
    points: 15

  - text: A series RLC circuit, with the capacitor voltage and the current as its states.
    A: [0, 1/C; -1/L, -R/L]
    B: [0; 1/L]
    C: [1 0]
    positive: [R, L, C]
    parts:
      - task: transfer-function
        points: 10
      - task: controllability
        points: 5

  - text: Both parts concern the same system.
    A: [-1 1 0; -1 -3 0; 1 1 -1]
    B: [1; -1; 1]
    parts:
      - task: jordan
        points: 15
      - task: controllability
        method: pbh
        points: 10

  - task: expm
    A: [1 -4; 2 -3]
    method: transform
    points: 15
