camera: obrit
passes: [present]
