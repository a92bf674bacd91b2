passes: [present]
---
passes: [present]
