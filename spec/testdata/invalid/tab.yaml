window:
  title: a
	size: [1, 1]
passes: [present]
