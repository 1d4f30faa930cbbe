# symctrl check examples/check/homework.yaml
# The first four answers are right, though none is written as the key has it. The others show what a mistake gets.
title: Homework 3, with answers
problems:
  - task: expm
    A: [0 1; -5 -2]
    answer: e^(-t) [cos(2t) + 0.5 sin(2t), sin(t) cos(t); -2.5 sin(2t), cos(2t) - 0.5 sin(2t)]

  - task: diagonalize
    A: [1 2; 4 3]
    answer:
      P: [0.447 -0.707; 0.894 0.707]
      A: diag(5, -1)

  - task: steer
    A: [0 1; 0 0]
    B: [0; 1]
    x0: [4; 0]
    t1: 2
    answer: -4 + 8 step(t - 1)

  - task: stability
    polynomial: s^3 + 4s^2 + 3s + K
    answer: 0 < K < 12

  - task: expm
    A: [0 1; -3 -4]
    answer:
      characteristic: (s + 1)(s + 3)
      adjugate: [s + 4, -3; 1, s]
      Phi: 1/2 [3e^(-t) - e^(-3t), -3e^(-t) + 3e^(-3t); e^(-t) - e^(-3t), -e^(-t) + 3e^(-3t)]

  - task: transfer-function
    A: [0 1; -6 -5]
    B: [0; 1]
    C: [1 0]
    D: 1
    answer: 1/((s + 2)(s + 3))

  - task: expm
    A: [0 1; 0 -a]
    answer: [1, (1 - e^(-a t))/a; 0, e^(-a t)]

  - task: limits
    F: 3/(s^2 + 9)
    answer:
      initial: 0
      final: 0
