title: Initial and final values
problems:
  - text: Both theorems apply.
    task: limits
    F: (3s^2 + 4s + 10)/(s (s^2 + 2s + 5))
  - text: An oscillation.
    task: limits
    F: (2s + 1)/(s^2 + 9)
  - text: A growing term.
    task: limits
    F: 4/(s (s - 2))
  - text: An impulse at the start.
    task: limits
    F: (2s + 1)/(s + 3)
  - text: A ramp that levels off.
    task: limits
    F: (1 - e^(-2s))/s^2
  - text: The step response of a second-order system.
    task: limits
    F: K omega^2/(s (s^2 + 2 zeta omega s + omega^2))
    positive: [zeta, omega]
