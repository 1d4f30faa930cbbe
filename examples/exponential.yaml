title: The matrix exponential
problems:
  - text: Distinct real eigenvalues, by every method.
    task: expm
    A: [-2 1; 2 -3]
    method: all

  - text: A complex pair.
    task: expm
    A: [0 1; -13 -4]
    method: all

  - text: A repeated eigenvalue.
    task: expm
    A: [-1 1 0; 0 -1 2; 0 0 -3]
    method: all

  - text: A diagonal matrix, from a later start.
    task: expm
    A: [-1 0; 0 -4]
    t0: 2

  - text: A Jordan block beside the block of a complex pair.
    task: expm
    A: [-2 1 0 0; 0 -2 0 0; 0 0 -1 3; 0 0 -3 -1]

  - text: A nilpotent matrix.
    task: expm
    A: [0 2 1; 0 0 3; 0 0 0]

  - text: A multiple of the identity plus a nilpotent matrix.
    task: expm
    A: [-1 1; -1 -3]
    method: series

  - text: A repeated complex pair.
    task: expm
    A: [0 1 0 0; 0 0 1 0; 0 0 0 1; -4 -8 -8 -4]
    method: laplace

  - text: A characteristic polynomial that does not factor.
    task: expm
    A: [0 1 0; 0 0 1; -2 -4 -3]
    method: cayley-hamilton

  - text: A problem in decimals is answered in decimals.
    task: expm
    A: [0 1; -0.5 -1.2]

  - text: A later part cites the matrix that an earlier one found.
    A: [0 1; 0 -1]
    B: [0; 1]
    parts:
      - task: expm
      - task: controllability
        t1: 1
