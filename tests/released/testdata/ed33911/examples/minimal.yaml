# The shortest scene. The barriers that clear.yaml spells out are derived.
passes: [{clear: {color: "#336699"}}, present]

expect: {color: "#336699"}
