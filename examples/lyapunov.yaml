title: The Lyapunov equation
problems:
  - task: lyapunov
    A: [0 1; -2 -3]

  - text: An unstable system.
    task: lyapunov
    A: [1 2; 3 -4]

  - text: An undamped oscillator.
    task: lyapunov
    A: [0 2; -2 0]

  - text: A solution that is not unique.
    task: lyapunov
    A: [1 0; 0 -1]

  - text: Discrete time.
    task: lyapunov
    A: [0 1; -1/2 0]
    discrete: true
