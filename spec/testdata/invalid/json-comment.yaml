{
  // The shortest.
  "passes": [
 "present"]
}
