title: Decompositions, canonical forms and minimal realizations
problems:
  - A: [-1 1 0; 0 -2 0; 1 1 -3]
    B: [1; 0; 1]
    C: [1 1 0]
    parts:
      - task: decompose
        method: controllable
      - task: decompose
        method: observable
      - task: minimal

  - text: Each of the four parts has one state.
    task: decompose
    A: [-1 0 1 0; 1 -2 0 1; 0 0 -3 0; 0 0 1 -4]
    B: [1; 0; 0; 0]
    C: [1 0 2 0]

  - task: canonical
    A: [1 2; 3 -1]
    B: [1; 1]
    C: [1 0]
    parts:
      - text: Take the usual form.
      - method: all

  - text: Two inputs.
    task: canonical
    A: [1 1 0; 0 0 1; 1 0 -1]
    B: [1 0; 1 1; 0 1]

  - task: minimal
    G: (s^2 + 3s + 2)/(s^2 + 4s + 3)

  - task: minimal
    G: [1/(s+1), 2/(s+1); 1/((s+1)(s+2)), 1/(s+2)]

  - text: A double pole that the two columns share.
    task: minimal
    G: [1/s^2, 1/s; 1/s, 1]
