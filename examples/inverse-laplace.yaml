title: Inverse Laplace transforms
problems:
  - text: Distinct real poles.
    task: inverse-laplace
    F: (s + 5)/(s^2 + 4s + 3)
  - text: A repeated pole.
    task: inverse-laplace
    F: (2s + 1)/(s (s + 1)^2)
  - text: Completing the square.
    task: inverse-laplace
    F: (3s + 7)/(s^2 + 2s + 5)
  - text: A real pole and a complex pair.
    task: inverse-laplace
    F: 10/((s + 1)(s^2 + 4s + 13))
  - text: A repeated complex pair.
    task: inverse-laplace
    F: 16/(s^2 + 4)^2
  - text: A polynomial part.
    task: inverse-laplace
    F: (s^3 + 4s^2 + 6s + 5)/(s^2 + 3s + 2)
  - text: Delays.
    task: inverse-laplace
    F: (1 - 2e^(-s))/(s (s + 2)) + e^(-3s)/(s^2 + 1)
  - text: Terms that are in the table already.
    task: inverse-laplace
    F: 3/s^4 - 2/(s + 4) + (s + 6)/(s^2 + 9)
  - text: Impulses alone.
    task: inverse-laplace
    F: 2 + s e^(-s)
  - text: A cubic that does not factor.
    task: inverse-laplace
    F: 1/(s^3 + 2s^2 + 3s + 1)
