passes:
  - draw:
      fragment: a.frag
      objects:
        - {repeat: {count: 2, objects: {}}, instances: 2}
        - repeat: {objects: {}}
        - repeat: {count: 2}
        - repeat: {count: 3, objects: {instances: 1 - i}}
        - {if: time > 1}
