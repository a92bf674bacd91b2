images: {unread: {}}
passes:
  - clear: {image: unread}
  - clear: {color: [1, 0, 0]}
  - present
