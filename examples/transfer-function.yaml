title: Transfer functions
problems:
  - text: One input, one output and a direct term.
    task: transfer-function
    A: [-1 2; -1 -4]
    B: [1; 1]
    C: [2 -1]
    D: 3

  - text: A mode that cancels.
    task: transfer-function
    A: [-1 0 0; 1 -2 0; 0 1 -3]
    B: [1; 1; 0]
    C: [0 0 1]

  - text: Two inputs and two outputs.
    A: [0 1; -3 -4]
    B: [1 0; -1 1]
    C: [1 0; 1 1]
    parts:
      - task: transfer-function
      - task: expm
        method: laplace
      - task: diagonalize

  - text: A pendulum on a cart, linearized about its upright position.
    task: transfer-function
    A: [0, 1, 0, 0; 0, -b/M, -m*g/M, 0; 0, 0, 0, 1; 0, b/(M*l), (M + m)*g/(M*l), 0]
    B: [0; 1/M; 0; -1/(M*l)]
    C: [1 0 0 0; 0 0 1 0]
    positive: [M, m, b, g, l]
