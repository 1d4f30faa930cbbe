title: Linearization
problems:
  - text: A pendulum with friction.
    task: linearize
    f: theta'' + 2 theta' + 5 sin(theta) = u
    g: theta

  - text: Two competing species.
    task: linearize
    f: [x1 (3 - x1 - 2 x2), x2 (2 - x1 - x2)]

  - text: A case that the first method cannot decide.
    task: linearize
    f: [x2 - x1 (x1^2 + x2^2), -x1 - x2 (x1^2 + x2^2)]

  - text: A tank, held at a given level.
    task: linearize
    f: h' = q - a sqrt(h)
    inputs: [q]
    at: h = 4
    positive: [a]
