title: Closed loops and regularity
problems:
  - text: A sensor with a lag.
    task: feedback
    G: 6/(s (s + 4))
    H: 2/(s + 1)
  - text: Positive unity feedback.
    task: feedback
    G: K/(s + 3)
    sign: positive
  - text: Blocks that do not commute.
    task: feedback
    G: [1/(s+2), 1; 0, 2/s]
    H: [1 0; 3 1]
  - text: One input and two outputs.
    task: feedback
    G: [1/s^2; 1/s]
    H: [2 3]
  - text: A loop that is ill-posed.
    task: feedback
    G: (1 - s)/(s + 2)
  - task: properness
    parts:
      - G: (s + 4)/(s^2 + 3s + 5)
      - G: (2s + 1)(s - 3)/(s^2 + 4)
      - G: (s^3 + 1)/(2s + 5)
      - G: [1/(s+1), s/(s+2); 0, 3]
