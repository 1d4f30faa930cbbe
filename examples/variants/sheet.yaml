# symctrl variants sheet.yaml --roster roster.csv --seed 7 -o homework-4
title: Homework 4
course: Modern Control Theory
problems:
  - task: inverse-laplace
    points: 15
    F: (a s + b)/((s + p)(s + q))
    variants:
      a: 1..9
      b: -9..9 except 0
      p: 1..6
      q: 2..9
      require: p < q

  - task: jordan
    points: 25
    variants:
      order: 3
      eigenvalues: defective

  - task: controllability
    points: 15
    variants:
      order: 3
      controllable: 2

  - text: Both parts concern the same system.
    parts:
      - task: expm
        method: laplace
        points: 15
      - task: place
        points: 10
    variants:
      order: 2
      eigenvalues: distinct
      stable: true

  - text: A mass of {{m}} kg hangs on a spring of stiffness {{k}} N/m, with a damper of {{c}} N s/m.
    task: realize
    points: 20
    ode: m y'' + c y' + k y = b u' + u
    variants:
      m: [1, 2, 4, 5]
      c: 1..12
      k: 1..20
      b: 2..6
