title: Models from equations
problems:
  - text: A coil feeds a capacitor and a load in parallel.
    task: model
    equations:
      - u = R1 iL + L iL' + vC
      - iL = iC + i2
      - iC = C vC'
      - vC = R2 i2
    inputs: [u]
    outputs: [i2]
    states: [iL, vC]

  - text: Two carts, joined by a spring and a damper.
    task: model
    equations:
      - m1 p'' = F - k (p - q) - b (p' - q')
      - m2 q'' = k (p - q) + b (p' - q')
    inputs: [F]
    outputs: [q]

  - text: Two capacitors in series across the source, so that only one voltage is free.
    task: model
    equations:
      - u = v1 + v2
      - C1 v1' = C2 v2' + v2/R
    inputs: [u]
    outputs: [v2]

  - task: connect
    first: {A: "[0 1; -2 -3]", B: "[0; 1]", C: "[1 0]"}
    second: {A: -4, B: 1, C: 2, D: 1}
    parts:
      - connection: series
      - connection: parallel
      - connection: feedback

  - text: A loop through both direct terms.
    task: connect
    first: {A: -1, B: 1, C: 1, D: 1}
    second: 2
    connection: feedback
