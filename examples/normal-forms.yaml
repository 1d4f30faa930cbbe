title: Diagonal, Jordan and modal forms
problems:
  - task: diagonalize
    A: [1 2; 3 0]
    B: [1; 0]
    C: [1 1]

  - text: A companion matrix, for which P is an inverse Vandermonde matrix.
    task: diagonalize
    A: [0 1 0; 0 0 1; -8 -14 -7]
    B: [0; 0; 1]

  - text: A repeated eigenvalue need not stand in the way.
    task: diagonalize
    A: [2 1 1; 1 2 1; 1 1 2]

  - text: Here the books that write x = Pz are followed.
    task: jordan
    A: [3 1 0; -1 1 0; 1 1 -1]
    convention: x=Pz

  - text: A companion matrix with a repeated eigenvalue.
    task: jordan
    A: [0 1 0; 0 0 1; -4 -8 -5]

  - text: Two blocks for one eigenvalue.
    task: jordan
    A: [0 1 1 0; -1 -2 -1 0; 0 0 -1 0; 0 0 0 2]

  - text: A complex pair, in complex and in real form.
    A: [1 -5; 1 -3]
    parts:
      - task: diagonalize
      - task: modal
      - task: expm
        method: transform

  - text: Eigenvalues without a closed form.
    task: diagonalize
    A: [1 1 0; 1 0 1; 0 1 3]

  - text: A dense matrix of order five.
    task: modal
    A: [0 1 1 1 1; 1 0 1 1 1; 1 1 0 1 1; 1 1 1 0 1; 1 1 1 1 0]
