title: Controllability and observability
problems:
  - text: The input cannot reach one of the two modes.
    task: controllability
    A: [0 1; -2 -3]
    B: [1; -1]
    method: all

  - task: observability
    A: [0 1; -2 -3]
    C: [1 0]
    t1: 1
    parts:
      - method: all
      - method: rank
      - method: gramian

  - text: One eigenvalue has two Jordan blocks, so it takes two inputs.
    A: [-1 1 0 0; 0 -1 0 0; 0 0 -1 0; 0 0 0 2]
    B: [0 0; 1 0; 1 2; 0 1]
    C: [1 0 2 1]
    parts:
      - task: controllability
      - task: controllability
        method: rank
      - task: observability
        detectability: true

  - text: For which values of a is it stabilizable?
    task: controllability
    A: [1 1; 0 a]
    B: [1; 0]
    stabilizability: true

  - task: output-controllability
    A: [-4 5; 1 0]
    B: [-5; 1]
    parts:
      - C: [1 -1]
      - C: [1 0; 0 1]
      - C: [1 0; 0 1]
        D: [1; 0]

  - task: observability
    A: [1 1; 4 -2]
    C: [-1 1; 2 -2]

  - text: The characteristic polynomial is an irreducible cubic.
    task: controllability
    A: [0 1 0; 0 0 1; -1 -1 -2]
    B: [0; 0; 1]
    t1: 1
