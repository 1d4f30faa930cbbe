title: Steering the state
problems:
  - text: Bring a moving cart to rest at the origin.
    task: steer
    A: [0 1; 0 0]
    B: [0; 1]
    x0: [2; 1]
    t1: 2
  - text: Lift a load by h against gravity.
    task: steer
    A: [0 1; 0 0]
    B: [0; 1]
    f: [0; -g]
    x0: [0; 0]
    x1: [h; 0]
    t1: T
  - text: One input drives two equal lags.
    A: [-1 0; 0 -1]
    B: [1; 2]
    t1: 1
    parts:
      - task: steer
        x0: [1; 2]
      - task: steer
        x0: [1; 1]
  - text: Three modes, for which the exact weights are too long.
    task: steer
    A: [0 0 0; 0 -1 0; 0 0 -2]
    B: [1; 1; 1]
    x0: [1; 0; 0]
    t1: 2
