title: Problems with parameters
problems:
  - text: For which $a$ is the system controllable?
    task: controllability
    A: [-2 1; 0 a]
    B: [1; 3]

  - text: Two time constants that may coincide.
    task: expm
    A: [-3 2; 0 -p]
    method: cayley-hamilton

  - text: A second-order system, for any damping.
    task: expm
    A: [0 1; -omega_n^2 -2*zeta*omega_n]
    positive: [omega_n, zeta]
    method: cayley-hamilton

  - text: An assumption leaves one case.
    task: controllability
    A: [0 1; -k -2]
    B: [1; -1]
    assume: k > 1

  - text: For which $c$ is there a diagonal form?
    task: diagonalize
    A: [2 c; 0 2]

  - text: The working takes a pivot to be nonzero, but the answer does not depend on it.
    task: controllability
    A: [-1 0; 0 -1]
    B: [a a-2 0; 0 0 1]

  - text: The eigenvalues meet where a cubic in $q$ vanishes.
    task: diagonalize
    A: [q^3 1; 0 1-q]
