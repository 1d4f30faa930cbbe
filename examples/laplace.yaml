title: Laplace transforms
problems:
  - text: Every row of the table.
    task: laplace
    f: 2 delta(t) + 1 + 3t + t^3 + e^(-a t) + sin(omega t) + cos(omega t)
  - text: The shift rule, in both directions.
    task: laplace
    f: e^(-2t) cos(3t) + t^2 e^t
  - text: A factor t.
    task: laplace
    f: t sin(2t)
  - text: A square to expand.
    task: laplace
    f: 4 cos(t)^2
  - text: A ramp that is cut off.
    task: laplace
    f: t - t u(t - 2)
  - text: Scaling.
    task: laplace
    f: t e^(-t)
    scale: 3
  - text: A first derivative.
    task: laplace
    f: cos(2t)
    derivative: 1
  - text: A second derivative.
    task: laplace
    f: e^(-t) + t
    derivative: 2
  - text: A third derivative.
    task: laplace
    f: e^(-2t)
    derivative: 3
  - text: An integral, delayed.
    task: laplace
    f: sin(3t)
    integral: true
    delay: 2
