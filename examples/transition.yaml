title: Transition matrices
problems:
  - task: transition
    Phi: [(1 + 2t)exp(-2t), t exp(-2t); -4t exp(-2t), (1 - 2t)exp(-2t)]
  - text: The right start is not enough.
    task: transition
    Phi: [cos(t), sin(t); sin(t), cos(t)]
  - text: Two free motions, side by side.
    task: transition
    Phi: [exp(-t), exp(-3t); -exp(-t), -3exp(-3t)]
  - text: A decay and a rotation commute.
    task: transition
    Phi: [exp(-t), 0; 0, exp(-t)]
    Psi: [cos(2t), sin(2t); -sin(2t), cos(2t)]
  - text: Two shears do not.
    task: transition
    Phi: [1, t; 0, 1]
    Psi: [1, 0; t, 1]
