title: Discrete time
problems:
  - text: A motor behind a zero-order hold.
    task: discretize
    A: [0 1; 0 -3]
    B: [0; 3]
    C: [1 0]
    T: T
  - task: discretize
    A: [0 1; -1 0]
    B: [0; 1]
    T: 1/2
  - task: matrix-power
    A: [0 1; 1/2 1/2]
    k: 6
    method: all
  - text: A complex pair.
    task: matrix-power
    A: [0 1; -5 2]
    method: all
  - text: A double zero eigenvalue and a negative one.
    task: matrix-power
    A: [0 1 0; 0 0 1; 0 0 -2]
    method: cayley-hamilton
  - task: matrix-power
    A: [1/2 1; 0 1/2]
  - A: [0 1; -1/6 5/6]
    B: [0; 1]
    C: [1 0]
    parts:
      - task: discrete-transfer-function
      - task: discrete-response
        x0: [1; 0]
        u: step
      - task: discrete-response
        x0: [1; 0]
        u: ramp
        steps: 3
  - text: An alternating input, and a pulse of three samples.
    task: discrete-response
    A: 1/2
    B: 1
    u: cos(pi k) + step(k - 1) - step(k - 4)
