title: State-space models of equations and transfer functions
problems:
  - text: No derivative of the input.
    task: realize
    ode: y''' + 5y'' + 8y' + 4y = 3u
    method: phase-variable
  - text: A mass on a spring, in its own letters.
    task: realize
    ode: m x'' = F - c x' - k x
    positive: [m, c, k]
  - text: An equation with m < n.
    task: realize
    ode: 3y''' + 6y'' - 3y' + 12y = 9u' + 2u
  - text: An equation with m = n.
    task: realize
    ode: y'' + 4y' + 7y = 2u'' + 5u' - u
    parts:
      - method: controllable
      - method: undetermined
      - method: observable
  - text: A transfer function with m < n.
    task: realize
    G: (2s + 7)/((s + 1)(s + 2)(s + 4))
    parts:
      - method: controllable
      - method: parallel
      - method: series
  - text: A transfer function with m = n.
    task: realize
    G: (4s^2 + 2s + 6)/(2s^2 + 6s + 10)
  - text: A repeated pole and a direct term.
    task: realize
    G: (s^3 + 2)/((s + 1)^2 (s + 3))
    method: parallel
  - text: A complex pair.
    task: realize
    G: 5(s + 3)/(s (s^2 + 2s + 5))
    parts:
      - method: parallel
      - method: series
  - text: A common factor.
    task: realize
    G: (s + 2)/(s^2 + 5s + 6)
    method: undetermined
