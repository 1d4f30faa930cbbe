title: State feedback and observers
problems:
  - A: [1 2; 3 -1]
    B: [1; 1]
    C: [1 0]
    parts:
      - task: place
        poles: -2 ± i
        method: all
      - task: place
        poles: [-3, -4]
        method: canonical
        reference: true
      - task: observer
        poles: [-6, -6]

  - text: The mode at −2 cannot be moved, and need not be.
    task: place
    A: [0 1; -2 -3]
    B: [1; -1]
    poles: [-5, -2]

  - text: No single input controls both tanks.
    task: place
    A: [-1 0; 0 -1]
    B: [1 0; 0 2]
    poles: [-2, -3]
    method: ackermann

  - text: Two masses and a spring.
    task: place
    A: [0 1 0 0; -1 0 1 0; 0 0 0 1; 1 0 -1 0]
    B: [0; 1; 0; 0]
    polynomial: (s + 1)^4
    method: coefficients

  - task: reduced-observer
    A: [0 1 0; 0 0 1; -2 -1 -3]
    B: [0; 0; 1]
    C: [1 1 0]
    poles: [-4, -5]

  - task: compensator
    A: [0 1; 0 -1]
    B: [0; 1]
    C: [1 0]
    parts:
      - poles: -1 ± i
        observer_poles: [-4, -5]
        reference: true
      - K: [6 4]
        L: [7; 9]
