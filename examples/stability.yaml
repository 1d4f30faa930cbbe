title: Stability
problems:
  - text: A repeated eigenvalue on the axis.
    task: stability
    A: [0 0 1; 0 0 2; 0 0 -1]
    method: all

  - text: An unstable mode that the input cannot reach.
    task: stability
    A: [-2 1; 0 1]
    B: [1; 0]
    C: [1 1]

  - text: A zero in the first column.
    task: stability
    polynomial: s^4 + s^3 + 3s^2 + 3s + 2

  - text: A zero in the first column that hides roots on the axis.
    task: stability
    polynomial: (s^2 + 1)(s^3 + s + 1)

  - text: A row of zeros.
    task: stability
    polynomial: s^5 + 2s^4 + 5s^3 + 10s^2 + 4s + 8

  - text: The range of a gain.
    task: stability
    polynomial: s(s + 1)(s + 4) + K

  - text: A PI controller around a second-order plant.
    task: stability
    polynomial: s^3 + 2s^2 + (1 + Kp)s + Ki

  - text: A mass on a spring, with friction.
    task: stability
    A: [0, 1; -k/m, -b/m]
    positive: [m, k, b]
    method: eigenvalues

  - task: stability
    polynomial: (s + 2)(s^2 + 9)
    method: eigenvalues

  - task: discrete-stability
    A: [0 1; -1/2 1]

  - text: The range of a gain in discrete time.
    task: discrete-stability
    polynomial: z^2 + (K - 3/2)z + 1/2
