title: The linear-quadratic regulator
problems:
  - task: lqr
    A: [0 1; 0 -1]
    B: [0; 1]
    Q: [4 0; 0 4]
    R: 1
    x0: [1; 0]
    method: all

  - text: A free mass, with the weights as parameters.
    task: lqr
    A: [0 1; 0 0]
    B: [0; 1]
    Q: [q^2 0; 0 0]
    R: 1
    positive: [q]

  - text: No solution by hand.
    task: lqr
    A: [0 1 0; 0 0 1; -1 -2 -1]
    B: [0; 0; 1]
    Q: diag(3, 1, 2)
    R: 1
