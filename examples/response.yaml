title: Responses
problems:
  - text: A free motion, from a later start.
    task: response
    A: [0 1; 0 -3]
    x0: [a; b]
    t0: 2
  - text: A step response from a state that is not at rest.
    task: response
    A: [0 1; -3 -4]
    B: [0; 3]
    C: [1 1]
    x0: [2; 0]
    u: step
    method: all
  - text: Resonance.
    task: response
    A: [0 3; -3 0]
    B: [0; 1]
    C: [1 0]
    u: cos(3t)
    method: convolution
  - text: Two inputs, an impulse and a rectangular pulse.
    task: response
    A: [-1 1; 0 -2]
    B: [1 0; 0 2]
    u: [impulse; step(t) - step(t - 2)]
  - text: A damped sine that starts with the motion.
    task: response
    A: -2
    B: 1
    C: 3
    D: 1
    x0: 1
    t0: 1
    u: exp(-(t - 1)) sin(t - 1)
