images: {a: {}, b: {}}
passes:
  - repeat: {passes: present}
  - repeat: {count: 2, to: 3, passes: present}
  - repeat: {to: 3, step: 0, passes: present}
  - repeat: {count: 2, as: time, passes: present}
  - repeat: {count: 2, swap: [a, a], passes: present}
  - repeat: {count: 2, swap: [a], passes: present}
  - repeat: {cuont: 2, passes: present}
  - repeat:
      as: level
      count: 1000
      passes:
        - repeat: {count: 1 - level, passes: [{clear: {image: a, mip: 16 * level - 1}}]}
        - clear: {image: "a${lvl}", name: "${level"}
